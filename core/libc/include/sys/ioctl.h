/* The few requests that the model knows. */
#ifndef _SYS_IOCTL_H
#define _SYS_IOCTL_H
#define FIONBIO 0x8004667e
#define FIONREAD 0x4004667f
#define TIOCGWINSZ 0x5468

struct winsize { unsigned short ws_row, ws_col, ws_xpixel, ws_ypixel; };

int ioctl(int, int, ...);
#endif
