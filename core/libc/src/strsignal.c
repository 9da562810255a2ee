/* What illumos calls each signal. */
#include <signal.h>
#include <stdio.h>
#include <string.h>

static char *const messages[] = {
    [SIGHUP] = "Hangup",
    [SIGINT] = "Interrupt",
    [SIGQUIT] = "Quit",
    [SIGILL] = "Illegal Instruction",
    [SIGTRAP] = "Trace/Breakpoint Trap",
    [SIGABRT] = "Abort",
    [SIGEMT] = "Emulation Trap",
    [SIGFPE] = "Arithmetic Exception",
    [SIGKILL] = "Killed",
    [SIGBUS] = "Bus Error",
    [SIGSEGV] = "Segmentation Fault",
    [SIGSYS] = "Bad System Call",
    [SIGPIPE] = "Broken Pipe",
    [SIGALRM] = "Alarm Clock",
    [SIGTERM] = "Terminated",
    [SIGUSR1] = "User Signal 1",
    [SIGUSR2] = "User Signal 2",
    [SIGCHLD] = "Child Status Changed",
    [SIGPWR] = "Power-Fail/Restart",
    [SIGWINCH] = "Window Size Change",
    [SIGURG] = "Urgent Socket Condition",
    [SIGPOLL] = "Pollable Event",
    [SIGSTOP] = "Stopped (signal)",
    [SIGTSTP] = "Stopped (user)",
    [SIGCONT] = "Continued",
    [SIGTTIN] = "Stopped (tty input)",
    [SIGTTOU] = "Stopped (tty output)",
    [SIGVTALRM] = "Virtual Timer Expired",
    [SIGPROF] = "Profiling Timer Expired",
    [SIGXCPU] = "Cpu Limit Exceeded",
    [SIGXFSZ] = "File Size Limit Exceeded",
};

char *strsignal(int number)
{
    if ((size_t)number < sizeof messages / sizeof messages[0] && messages[number] != NULL)
        return messages[number];
    return "Unknown Signal";
}

void psignal(int number, const char *what)
{
    if (what == NULL || *what == '\0')
        fprintf(stderr, "%s\n", strsignal(number));
    else
        fprintf(stderr, "%s: %s\n", what, strsignal(number));
}
