/* An input's body, which for a forecast or a bid may be a spreadsheet. */
#ifndef TGCD_API_UPLOAD_H
#define TGCD_API_UPLOAD_H

#include "format/input_file.h"
#include "request.h"

/* Its JSON belongs to the transaction. */
typedef struct {
    json_t *document; /* NULL once the request has been refused */
    json_t *read_as;  /* how a file was read, or NULL */
    json_t *places;   /* where in a spreadsheet each part of the document stood, or NULL */
} Upload;

/* Reads the body as the route's kind of input. */
Upload upload_read(Request *request);

/* Takes over a file that was read, and refuses the request if it has no document. */
Upload upload_keep(Request *request, InputFile file, const Problems *problems);

/* Makes problems that point into the document name the file's rows too. */
void upload_locate(const Upload *upload, Problems *problems);

/* Adds `read_as` and `warnings` to the reply for an admitted input. */
void upload_describe(const Request *request, const Upload *upload, json_t *reply);

#endif
