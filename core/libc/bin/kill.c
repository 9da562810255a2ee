/* kill [-signal] pid ...: sends a signal. */
#include "lib/builtin.c"

int main(int argc, char **argv)
{
    return run_builtin("kill", argc, argv);
}
