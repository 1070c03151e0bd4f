#include "base/clock.h"

#include <fcntl.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

const char *clock_offset_file(void)
{
    return secure_getenv(CLOCK_OFFSET_VARIABLE);
}

static int64_t offset_s(void)
{
    const char *path = clock_offset_file();
    int file = path != NULL ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return 0;
    char text[32] = "";
    ssize_t size = read(file, text, sizeof text - 1);
    (void)close(file);
    return size > 0 ? strtoll(text, NULL, 10) : 0;
}

int64_t clock_now_s(void)
{
    struct timespec now;
    (void)clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec + offset_s();
}
