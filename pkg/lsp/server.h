/* The language server, as a function from bytes to bytes. It reads files, but writes none. */
#ifndef TOIL_LSP_SERVER_H
#define TOIL_LSP_SERVER_H

#include "lib/base/buffer.h"

typedef struct Server Server;

enum { SERVER_RUNNING = -1, MESSAGE_SIZE_LIMIT = 256 << 20 };

Server *server_new(void);
void server_free(Server *server);

/* Takes what the client sent, in pieces of any size. */
void server_receive(Server *server, Bytes input);

/* Handles one message, and appends what is to be sent back. False if none has arrived whole. */
bool server_step(Server *server, Buffer *output);

/* SERVER_RUNNING, or the status to exit with. */
int server_status(const Server *server);

/* Says that there will be no more input. */
void server_hang_up(Server *server);

#endif
