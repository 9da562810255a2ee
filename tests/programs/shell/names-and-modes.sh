mkfifo p; cat p & echo through >p; wait
echo one >f; ln f hard; ln -s f soft; rm f; cat hard; cat soft 2>/dev/null || echo dangling
mkdir d; rmdir d; ls
echo 'echo ran' >s; chmod u+x s; ./s; chmod 644 s; test -x s || echo plain
umask 027; umask; : >m; ls -l m | cut -c1-10
env printf '%s-%d\n' a 1; env test -d p || echo no directory; X=1 printenv X
sleep 9 & env kill $!; wait $! 2>/dev/null; echo $?
grep one hard -c
echo hidden 2>/dev/null >/dev/stderr; echo by number 5>&1 >/dev/fd/5 | cat /dev/stdin
set -C; { echo two >hard; } 2>/dev/null || echo kept; echo three >|hard; cat hard
ulimit -n 20; ulimit -n
mkdir d; cd d; cd - >/dev/null; seq 5 >n; grep -m2 . n
