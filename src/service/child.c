#include "service/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/stopwatch.h"

enum { INPUT, OUTPUT, ERRORS, STREAM_COUNT, SECOND_INPUT = STREAM_COUNT };
enum { OUTPUT_BYTES_MAX = 1 << 29, LINE_BYTES_MAX = 2000, POLL_MS = 100, CANNOT_RUN = 127 };

typedef struct {
    const ChildJob *job;
    pid_t pid;
    struct pollfd streams[STREAM_COUNT]; /* our ends; -1 once closed */
    const char *unsent;
    size_t unsent_size;
    FILE *output;
    char line[LINE_BYTES_MAX + 1];
    size_t line_size;
} Child;

/* When memory runs out, the kernel should pick a study first, then a clearing, then the daemon. */
static void volunteer_for_oom_kill(const char *score)
{
    int file = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
    if (file >= 0 && write(file, score, strlen(score)) < 0)
        return; /* only a preference */
}

/* Runs between fork and exec, so it may call only what is safe in a signal handler. */
static _Noreturn void become_child(const ChildJob *job, const int *ends, pid_t parent)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
        _exit(CANNOT_RUN);
    (void)setpgid(0, 0);
    sigset_t none;
    sigemptyset(&none);
    (void)sigprocmask(SIG_SETMASK, &none, NULL);
    volunteer_for_oom_kill(job->idle ? "1000" : "500");
    if (job->idle && sched_setscheduler(0, SCHED_IDLE, &(struct sched_param){0}) != 0 &&
        setpriority(PRIO_PROCESS, 0, PRIO_MAX - 1) != 0)
        _exit(CANNOT_RUN);
    /* The daemon's own files hold the low numbers, so no end is overwritten before its turn. */
    int count = job->second_input != NULL ? SECOND_INPUT + 1 : STREAM_COUNT;
    for (int i = 0; i < count; i++)
        if (dup2(ends[i], i) < 0)
            _exit(CANNOT_RUN);
    (void)close_range((unsigned)count, ~0U, 0);
    execv(job->arguments[0], (char *const *)job->arguments);
    _exit(CANNOT_RUN);
}

static bool open_ends(Child *child, int *ends)
{
    for (int i = 0; i < STREAM_COUNT; i++) {
        int pair[2];
        if (pipe2(pair, O_CLOEXEC) != 0)
            return false;
        ends[i] = pair[i != INPUT];
        child->streams[i].fd = pair[i == INPUT];
        child->streams[i].events = i == INPUT ? POLLOUT : POLLIN;
        (void)fcntl(child->streams[i].fd, F_SETFL, O_NONBLOCK);
    }
    const char *text = child->job->second_input;
    if (text == NULL)
        return true;
    ends[SECOND_INPUT] = memfd_create("input", MFD_CLOEXEC);
    return ends[SECOND_INPUT] >= 0 &&
           pwrite(ends[SECOND_INPUT], text, strlen(text), 0) == (ssize_t)strlen(text);
}

/* 0, or the errno of what failed. */
static int start(Child *child)
{
    int ends[] = {-1, -1, -1, -1};
    pid_t parent = getpid();
    child->pid = child->output != NULL && open_ends(child, ends) ? fork() : -1;
    if (child->pid == 0)
        become_child(child->job, ends, parent);
    int cause = child->pid < 0 ? errno : 0;
    for (int i = 0; i <= SECOND_INPUT; i++)
        if (ends[i] >= 0)
            (void)close(ends[i]);
    return cause;
}

static void close_stream(Child *child, int stream)
{
    if (child->streams[stream].fd >= 0)
        (void)close(child->streams[stream].fd);
    child->streams[stream].fd = -1;
}

static void send_input(Child *child)
{
    ssize_t sent = write(child->streams[INPUT].fd, child->unsent, child->unsent_size);
    if (sent > 0) {
        child->unsent += sent;
        child->unsent_size -= (size_t)sent;
    }
    if (child->unsent_size == 0 || (sent < 0 && errno != EAGAIN))
        close_stream(child, INPUT);
}

static void take_error_byte(Child *child, char byte)
{
    if (byte != '\n' && child->line_size < LINE_BYTES_MAX)
        child->line[child->line_size++] = byte;
    if (byte != '\n' || child->line_size == 0)
        return;
    child->line[child->line_size] = '\0';
    child->line_size = 0;
    child->job->on_line(child->job->context, child->line);
}

static void receive(Child *child, int stream)
{
    char bytes[1 << 16];
    ssize_t size = read(child->streams[stream].fd, bytes, sizeof bytes);
    if (size > 0 && stream == OUTPUT)
        (void)fwrite(bytes, 1, (size_t)size, child->output);
    for (ssize_t i = 0; i < size && stream == ERRORS; i++)
        take_error_byte(child, bytes[i]);
    if (size == 0 || (size < 0 && errno != EAGAIN))
        close_stream(child, stream);
}

/* Moves what is ready, and returns true once the child has ended and said all. */
static bool exchange(Child *child)
{
    bool talking = child->streams[OUTPUT].fd >= 0 || child->streams[ERRORS].fd >= 0;
    siginfo_t end = {0};
    (void)waitid(P_PID, (id_t)child->pid, &end, WEXITED | WNOHANG | WNOWAIT);
    bool ended = end.si_pid != 0;
    int ready = poll(child->streams, STREAM_COUNT, ended ? 0 : talking ? POLL_MS : 2);
    if (ready > 0 && child->streams[INPUT].revents != 0)
        send_input(child);
    for (int stream = OUTPUT; stream <= ERRORS && ready > 0; stream++)
        if (child->streams[stream].revents != 0)
            receive(child, stream);
    return ended && ready == 0;
}

/* NULL if the child ended by itself, and otherwise why it must be killed. */
static const char *supervise(Arena *arena, Child *child, bool *cancelled)
{
    const ChildJob *job = child->job;
    double deadline_s = stopwatch_now_s() + job->deadline_s;
    while (!exchange(child)) {
        *cancelled = !job->go_on(job->context);
        if (*cancelled)
            return "was stopped";
        if (stopwatch_now_s() > deadline_s)
            return arena_printf(arena, "was killed at its deadline of %d s", job->deadline_s);
        if (ftell(child->output) > OUTPUT_BYTES_MAX)
            return "wrote too much";
    }
    return NULL;
}

/* NULL if the child succeeded. Whatever it started ends with it. */
static const char *reap(Arena *arena, const Child *child)
{
    (void)kill(-child->pid, SIGKILL);
    (void)kill(child->pid, SIGKILL);
    int status = 0;
    while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    if (WIFSIGNALED(status))
        return arena_printf(arena, "crashed, or was killed, with signal %d (%s)", WTERMSIG(status),
                            sigdescr_np(WTERMSIG(status)));
    if (WEXITSTATUS(status) == CANNOT_RUN)
        return "could not be started";
    if (WEXITSTATUS(status) != 0)
        return arena_printf(arena, "gave up with exit status %d", WEXITSTATUS(status));
    return NULL;
}

ChildOutcome child_run(Arena *arena, const ChildJob *job)
{
    char *output = NULL;
    size_t output_size = 0;
    Child child = {.job = job,
                   .streams = {{.fd = -1}, {.fd = -1}, {.fd = -1}},
                   .unsent = job->input,
                   .unsent_size = strlen(job->input),
                   .output = open_memstream(&output, &output_size)};
    ChildOutcome outcome = {0};
    int cause = start(&child);
    if (child.pid < 0) {
        outcome.failure = arena_printf(arena, "could not be started: %s", strerror(cause));
    } else {
        const char *killed = supervise(arena, &child, &outcome.cancelled);
        const char *ended = reap(arena, &child);
        outcome.failure = killed != NULL ? killed : ended;
        take_error_byte(&child, '\n');
    }
    for (int stream = 0; stream < STREAM_COUNT; stream++)
        close_stream(&child, stream);
    if (child.output != NULL && fclose(child.output) != 0)
        outcome.failure = "wrote more than there is memory for";
    outcome.output = output != NULL ? arena_copy(arena, output, output_size + 1, 1) : "";
    free(output);
    return outcome;
}
