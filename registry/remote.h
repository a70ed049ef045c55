/* The part of a transfer that talks to the remote. It runs in the child process. */
#ifndef TOIL_REGISTRY_REMOTE_H
#define TOIL_REGISTRY_REMOTE_H

#include "registry/transfer.h"

/* Writes to standard error, as git does: progress in lines that end with a carriage return, and
 * complaints in others. It changes the environment, and leaves what it opened for exit to free. */
bool perform_transfer(Arena *arena, const Transfer *transfer);

#endif
