/* The daemon's life: start, signals, what systemd is told, and a clean stop. */
#ifndef TGCD_DAEMON_SERVE_H
#define TGCD_DAEMON_SERVE_H

/* Each may be NULL; the last two override the file. */
typedef struct {
    const char *config_path, *database, *listen;
} ServeOptions;

/* Serves until SIGTERM or SIGINT, and returns the exit status. */
int serve(const ServeOptions *options);

#endif
