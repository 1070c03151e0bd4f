#include "isolate.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static const double FAR_FUTURE_S = 1e15;

static void die_at(double deadline_s)
{
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGKILL};
    timer_t timer = NULL;
    if (deadline_s > FAR_FUTURE_S || timer_create(CLOCK_MONOTONIC, &event, &timer) != 0)
        return;
    struct timespec moment = {(time_t)deadline_s, (long)(1e9 * fmod(deadline_s, 1))};
    (void)timer_settime(timer, TIMER_ABSTIME, &(struct itimerspec){.it_value = moment}, NULL);
}

/* The child must not outlive its parent, nor write into the result on standard output. */
static void become_child(pid_t parent, double deadline_s)
{
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(0);
    (void)dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
    die_at(deadline_s);
}

void run_isolated(IsolatedJob *job, const void *question, void *answer, size_t answer_size,
                  double deadline_s)
{
    void *shared =
        mmap(NULL, answer_size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        job(question, answer);
        return;
    }
    pid_t parent = getpid();
    pid_t child = fork();
    if (child == 0)
        become_child(parent, deadline_s);
    if (child <= 0)
        job(question, shared);
    if (child == 0)
        _exit(0);
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
    memcpy(answer, shared, answer_size);
    (void)munmap(shared, answer_size);
}
