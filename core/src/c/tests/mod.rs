//! Tests of the compiler and the machine, on a library of their own.

mod host;

#[test]
fn smoke() {
    println!(
        "{}",
        host::report(
            "int f(int n){return n<2?n:f(n-1)+f(n-2);} struct p{int x,y;}a[2]={1,2,3,4}; printf(\"%d %s %f\\n\", f(10)+a[1].x, \"hi\", sqrt(2));"
        )
    );
}
