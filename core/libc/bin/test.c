/* test expression: exits with 0 if the expression is true. */
#include "lib/builtin.c"

int main(int argc, char **argv)
{
    return run_builtin("test", argc, argv);
}
