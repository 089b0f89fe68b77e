/* Running a shell command on a pseudo-terminal, typing at it, and reading its screen. */
#pragma once

#include "support.h"

#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define CTRL_C "\003"
#define CTRL_D "\004"
#define CTRL_U "\025"
#define CTRL_Z "\032"
#define LEFT "\033[D"
#define UP "\033[A"

static struct {
    int fd;
    pid_t child;
    char seen[1 << 20];
    size_t length, matched;
} screen;

static inline bool read_more(void)
{
    enum { PATIENCE = 20000 };
    struct pollfd ready = { screen.fd, POLLIN };
    const ssize_t size =
        poll(&ready, 1, PATIENCE) > 0
            ? read(screen.fd, screen.seen + screen.length, sizeof screen.seen - screen.length - 1)
            : 0;
    screen.length += size > 0 ? (size_t)size : 0;
    screen.seen[screen.length] = '\0';
    return size > 0;
}

static inline void expect(const char *text)
{
    const char *found;
    while (!(found = strstr(screen.seen + screen.matched, text))) {
        const bool more = read_more();
        REQUIRE(more, "never saw `%s` in:\n%s\n", text, screen.seen + screen.matched);
    }
    screen.matched = (size_t)(found - screen.seen) + strlen(text);
}

static inline void type(const char *keys, const char *awaited)
{
    assert_int_equal(write(screen.fd, keys, strlen(keys)), strlen(keys));
    expect(awaited);
}

static inline void enter(const char *line, const char *awaited)
{
    type(line, awaited);
    expect("> ");
}

static inline void launch(const char *command, const char *awaited)
{
    screen.length = screen.matched = 0;
    screen.seen[0] = '\0';
    screen.child = forkpty(&screen.fd, NULL, NULL, &(struct winsize){ 50, 200 });
    if (!screen.child) {
        setenv("TERM", "xterm", 1);
        execlp("sh", "sh", "-c", command, (char *)NULL);
        _exit(127);
    }
    expect(awaited);
}

/* The exit status, or minus the signal that ended it. */
static inline int await_exit(void)
{
    int status;
    while (read_more()) continue;
    close(screen.fd);
    waitpid(screen.child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static inline void leave(void)
{
    assert_int_equal(write(screen.fd, CTRL_U CTRL_D, 2), 2);
    assert_int_equal(await_exit(), 0);
}

#define PLAIN_WEIR "NO_COLOR=1 exec \"$WEIR\" "
