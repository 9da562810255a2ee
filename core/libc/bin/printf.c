/* printf format [argument ...]: prints its arguments by a format. */
#include "lib/builtin.c"

int main(int argc, char **argv)
{
    return run_builtin("printf", argc, argv);
}
