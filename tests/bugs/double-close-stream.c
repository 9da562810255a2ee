/*
 * fclose closes the descriptor under the stream. Closing that number again hits the file that
 * was opened in between.
 *
 * finding: double-close
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(void)
{
    char line[64];
    int input = open("input", O_RDONLY | O_CREAT, 0644);
    FILE *stream = fdopen(input, "r");

    fgets(line, sizeof line, stream);
    fclose(stream);

    int output = open("output", O_WRONLY | O_CREAT, 0644);
#ifndef FIXED
    close(input);
#endif
    if (write(output, "done\n", 5) == -1) {
        perror("output");
        return 1;
    }
    close(output);
    return 0;
}
