for i in 1 2 3 4; do
    if [ $i -eq 1 ]; then continue; elif test $i = 4; then break; else echo "i $i"; fi
done
n=0; while [ $n -lt 2 ]; do n=$((n + 1)); done; until [ $n -le 0 ]; do : $((n -= 1)); done; echo $n
for a in x y; do for b in 1 2; do echo $a$b; continue 2; done; done
for w in a.c b.h '*' Z; do case $w in *.c | *.s) echo c;; \*) echo star;; [!a-z]) echo big;; (*) echo no; esac; done
f() { local v=in; echo "$# $1 $v"; return 3; }; v=out; f 'a b' c; echo "$? $v"
fact() { if [ $1 -le 1 ]; then echo 1; else echo $(($1 * $(fact $(($1 - 1))))); fi; }; fact 4
! false; echo $?; unset -f f; f 2> /dev/null; echo $?
(set -e; false || true; if false; then :; fi; echo alive; false; echo dead); echo $?
[ -n a -a ! -z a ] && [ \( a != b \) -o 1 -gt 2 ] && [ -d . ] && [ ! -f . ] && echo tests
eval 'e=$((2 << 3))'; echo 'echo "dot $e"; return 4' > lib; . ./lib; echo $?
echo 'echo "$0 $2"' > s; sh s a b; sh < s | wc -w; sh -c 'echo $0 $#' name 1 2
sh -c 'echo one
if then' 2>&1 | grep -c '2: Syntax error'
(trap 'echo bye' EXIT; echo hi); sh -c 'trap "echo got" USR1; kill -USR1 $$; echo after'
sleep 5 & kill $!; wait $! 2> /dev/null; echo $?
