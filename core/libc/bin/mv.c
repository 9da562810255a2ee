/* mv file ... target: renames files. */
#include "lib/transfer.c"

int main(int argc, char **argv)
{
    return transfer_all(argc, argv, rename);
}
