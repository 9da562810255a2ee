show() { printf '<%s>' "$@"; echo; }
set -- 'a b' '' c; show "$@"; show $@; show "$*"; show "x$@y"; shift 2; show $# "$1"
set --; show "$@" end ""
e=; p=dir/sub/file.tar.gz
show ${u:-one two} "${u:-one two}" ${e-no} ${e:+no} ${p:+"y es"} ${n:=5} $n ${#p} "${u:-"q"}"
show ${p#*/} ${p##*/} ${p%.*} ${p%%.*} $ "a\b" 'it'\''s' a\
b
(: ${u:?}) 2> /dev/null; echo $?; (set -u; : $u) 2> /dev/null; echo $?
(IFS=:; x=a::b:; show $x; IFS=' :'; x=' a : b  c'; show $x)
show `echo a \`echo b\`` "$(printf 'x\n\n')" $(case a in a) echo ')';; esac)
show $((1 + 2 * 3)) $((7 / 2)) $((-7 % 3)) $((n > 4 ? 010 : 0x10)) $((0 && 1 / 0)) $((~n & 15 | 1))
mkdir d; touch a1 a2 b1 .h d/x; show * a? [ab]1 '*' z* */x */; set -f; show *; set +f
echo ' one  two three ' | { read a b; show "$a" "$b"; }
printf '%s\n' 'a\ b:c' 'a\ b:c' | { IFS=: read a b; read -r c; show "$a" "$b" "$c"; read d; echo $?; }
cat <<-A; cat <<'B'
	$n \$n "q" $((n + 1))
	A
$n `x`
B
x=$(exit 3); echo $?; cd d; ls; [ "$PWD" = "$(pwd)" ] && cd ..
printf '%5s|%-3d|%03x|%c|%.2f|%b|%%|%*d\n' a 1 255 word 2.5 'a\tb' 3 7; echo -n 'a\0101\n'; echo 'b\c' c; echo
echo abc > f; echo X 1<> f; cat f; echo new >| f; cat f
cat <<E | wc -c
$(seq 1500)
E
