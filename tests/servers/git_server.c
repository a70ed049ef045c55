/* A git server for scenarios, on a free loopback port, which it prints before it goes into the
 * background.
 *
 *     git_server daemon FOLDER               the git protocol, through `git daemon`
 *     git_server http FOLDER [BASE64]        through `git http-backend`, perhaps wanting
 * credentials git_server silent FOLDER               accepts connections, and says nothing
 *     git_server closed FOLDER               prints a port on which connections are refused */
#include "lib/base/file.h"
#include "lib/base/process.h"

#include <arpa/inet.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { LIFETIME_SECONDS = 180, LINE_LIMIT = 4096 };

typedef struct {
    const char *mode, *folder, *credentials;
} Server;

static const char *next_line(Arena *arena)
{
    char line[LINE_LIMIT];
    return fgets(line, sizeof line, stdin) ? arena_substring(arena, line, strcspn(line, "\r\n"))
                                           : "";
}

static const char *header(Strings headers, const char *name)
{
    EACH (line, headers)
        if (strncasecmp(*line, name, strlen(name)) == 0)
            return *line + strlen(name);
    return "";
}

static size_t read_part(Buffer *body, size_t length)
{
    length = fread(buffer_reserve(body, length), 1, length, stdin);
    body->length += length;
    return length;
}

static Bytes read_body(Arena *arena, Strings headers)
{
    Buffer body = {0};
    if (!*header(headers, "Transfer-Encoding: "))
        read_part(&body, strtoul(header(headers, "Content-Length: "), NULL, 10));
    else
        for (size_t length = 1; length > 0; next_line(arena))
            length = read_part(&body, strtoul(next_line(arena), NULL, 16));
    return buffer_finish(&body, arena);
}

static void run_backend(Arena *arena, const Server *server, const char *request, Strings headers,
                        Bytes body)
{
    const char *target = request + strcspn(request, "/");
    int path_length = (int)strcspn(target, "? ");
    const char *query = target + path_length + (target[path_length] == '?');
    const char *environment[] = {
        "GIT_HTTP_EXPORT_ALL=1",
        "REMOTE_USER=tester",
        arena_printf(arena, "GIT_PROJECT_ROOT=%s", server->folder),
        arena_printf(arena, "REQUEST_METHOD=%.*s", (int)strcspn(request, " "), request),
        arena_printf(arena, "PATH_INFO=%.*s", path_length, target),
        arena_printf(arena, "QUERY_STRING=%.*s", (int)strcspn(query, " "), query),
        arena_printf(arena, "CONTENT_TYPE=%s", header(headers, "Content-Type: ")),
        arena_printf(arena, "HTTP_CONTENT_ENCODING=%s", header(headers, "Content-Encoding: ")),
    };
    const char *words[] = {"git", "http-backend"};
    Buffer reply = {0};
    process_run(&(Process){.arguments = {words, COUNT_OF(words), 0},
                           .environment = {environment, COUNT_OF(environment), 0},
                           .input = &body,
                           .output = &reply});
    const char *text = buffer_text(&reply), *end = strstr(text, "\r\n\r\n");
    const char *status = starts_with(text, "Status: ") ? text + strlen("Status: ") : "200 OK";
    printf("HTTP/1.1 %.*s\r\nConnection: close\r\nContent-Length: %zu\r\n",
           (int)strcspn(status, "\r"), status, end ? reply.length - (size_t)(end + 4 - text) : 0);
    fwrite(text, 1, reply.length, stdout);
    buffer_free(&reply);
}

static void serve_http(Arena *arena, const Server *server)
{
    const char *request = next_line(arena);
    Strings headers = {0};
    for (const char *line; *(line = next_line(arena));)
        PUSH(arena, &headers, line);
    Bytes body = read_body(arena, headers);
    if (server->credentials &&
        strcmp(header(headers, "Authorization: Basic "), server->credentials) != 0)
        fputs("HTTP/1.1 401 Unauthorized\r\nWWW-Authenticate: Basic realm=\"test\"\r\n"
              "Connection: close\r\nContent-Length: 0\r\n\r\n",
              stdout);
    else
        run_backend(arena, server, request, headers, body);
    fflush(stdout);
}

static _Noreturn void serve(const Server *server, int connection)
{
    Arena arena = {0};
    signal(SIGCHLD, SIG_DFL);
    alarm(LIFETIME_SECONDS);
    dup2(connection, STDIN_FILENO);
    dup2(connection, STDOUT_FILENO);
    const char *daemon[] = {"git",
                            "daemon",
                            "--inetd",
                            "--log-destination=none",
                            "--export-all",
                            "--enable=receive-pack",
                            arena_printf(&arena, "--base-path=%s", server->folder)};
    if (strcmp(server->mode, "daemon") == 0)
        process_replace((Strings){daemon, COUNT_OF(daemon), 0});
    else if (strcmp(server->mode, "http") == 0)
        serve_http(&arena, server);
    else
        while (getchar() != EOF)
            continue;
    _exit(EXIT_SUCCESS);
}

int main(int argc, char **argv)
{
    if (argc < 3)
        return 2;
    Server server = {argv[1], argv[2], argv[3]};
    bool listens = strcmp(server.mode, "closed") != 0;
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener < 0 || bind(listener, (struct sockaddr *)&address, size) != 0 ||
        (listens && listen(listener, SOMAXCONN) != 0) ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0) {
        perror("git_server");
        return EXIT_FAILURE;
    }
    printf("%u\n", ntohs(address.sin_port));
    if (!freopen("/dev/null", "w", stdout) || fork() != 0)
        return EXIT_SUCCESS;

    signal(SIGCHLD, SIG_IGN);
    alarm(LIFETIME_SECONDS);
    if (!listens)
        pause(); /* holding the port, so that nothing else can come to listen on it */
    for (int connection; (connection = accept(listener, NULL, NULL)) >= 0; close(connection))
        if (fork() == 0)
            serve(&server, connection);
    return EXIT_FAILURE;
}
