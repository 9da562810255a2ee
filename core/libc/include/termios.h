/* The terminal's settings. They can be read, and setting them changes nothing. */
#ifndef _TERMIOS_H
#define _TERMIOS_H
typedef unsigned tcflag_t, speed_t;
typedef unsigned char cc_t;

#define NCCS 19
struct termios { tcflag_t c_iflag, c_oflag, c_cflag, c_lflag; cc_t c_cc[NCCS]; };

#define ISIG 1
#define ICANON 2
#define ECHO 8
#define ECHOE 0x10
#define ECHOK 0x20
#define ECHONL 0x40
#define VMIN 4
#define VTIME 5
#define TCSANOW 0x540e
#define TCSADRAIN 0x540f
#define TCSAFLUSH 0x5410

int tcgetattr(int, struct termios *);
int tcsetattr(int, int, const struct termios *);
#endif
