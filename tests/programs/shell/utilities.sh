printf 'pear 10\nApple 9\nfig 100\npear 10\nfig tree 2\n\nplum-3' > f; seq 12 > n
wc f; wc -l f n; cat f | wc; cat -n f; echo; head -3 n; head -c 4 n; head -n -10 n; tail -n 2 f n
tail -n +11 n; tail -c 3 n; { head -n 10 > /dev/null; cat; } < n
sort f; sort -fu f; sort -k2,2n -k1r f; sort -t ' ' -k2 -s f; sort -rn -o n n; head -n 2 n
sort f | uniq -c; sort f | uniq -d; sort f | uniq -u; printf 'a\nA\n' | uniq -i
tr -d 0-9 < f; tr -cs '[:alpha:]' '\n' < f; echo aabbcc | tr -s ab; echo hello | tr a-y b-z
grep -n '^p.*0$' f; grep -ic apple f; grep -v '[0-9]' f; grep -E '^(fig|plum)[ -][0-9]{1,3}$' f
grep -o '[[:digit:]]\+' f; grep -w 10 f n; grep -x 1 n; grep -l fig f n; grep -F . f; echo $?
grep -e tree -e '\(pl\)\{2\}\|App' f; grep -q fig f && grep -s x missing; echo $?; grep -Eo '\<p\w?' f
cut -d ' ' -f 2- f; cut -c 1,3-4 f; echo abc | rev; seq 5 -2 1; yes a b | head -n 2
echo one | tee t; echo two | tee -a t > /dev/null; sleep 0.01; cat t - < t
mkdir -p a/b; cp t a; mv t a/b/u; touch .dot; ls -A; ls -F a a/b f; ls -dr a f; rm -r a; rm -f no; ls
env -i A=1 env; ls missing 2> /dev/null; echo $?
