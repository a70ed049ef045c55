/* `toil lsp`: the language server, on standard input and output. */
#include "lib/base/file.h"
#include "pkg/command.h"
#include "pkg/lsp/server.h"

#include <malloc.h>
#include <signal.h>
#include <unistd.h>

/* Each check frees what the next will ask for. Were that handed back to the system every time,
 * getting it again would take longer than the check. */
static void keep_freed_memory(void)
{
#ifdef M_TRIM_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

static int run_lsp(Invocation *invocation)
{
    if (isatty(STDIN_FILENO))
        show_progress("Waiting", "for an editor; `toil help lsp` says how one is set up");
    signal(SIGPIPE, SIG_IGN);
    keep_freed_memory();
    Server *server = server_new();
    Buffer input = {0}, output = {0};
    while (server_status(server) == SERVER_RUNNING) {
        input.length = output.length = 0;
        if (server_step(server, &output)) {
            if (!descriptor_write(STDOUT_FILENO, buffer_bytes(&output)))
                server_hang_up(server);
        } else if (descriptor_read(STDIN_FILENO, &input) > 0) {
            server_receive(server, buffer_bytes(&input));
        } else {
            server_hang_up(server);
        }
    }
    int status = server_status(server);
    if (status != STATUS_SUCCESS)
        report_failure(invocation->diagnostics, NULL,
                       "the session ended without a `shutdown` request");
    buffer_free(&input);
    buffer_free(&output);
    server_free(server);
    return status;
}

static const Option options[] = {
    {"stdio", 0, NULL, "use standard input and output, as it always does; some editors pass this"},
    {0},
};

const Command command_lsp = {
    .name = "lsp",
    .operands = "",
    .summary = "serve an editor over the Language Server Protocol",
    .description =
        "Gives an editor diagnostics as you type, hover, definitions, references, completion, an "
        "outline and formatting. Have the editor run `toil lsp` for .toil and .toili files. It "
        "writes no files and uses no network, so run `toil fetch` after adding a dependency.",
    .examples = "toil lsp\n",
    .options = options,
    .run = run_lsp,
};
