/* Calling jointly-cli, from the project's root. */
#pragma once

#include "base/fixtures.h"

#define BOOK "tests/import/calc.xlsx"
#define EXAMPLE "data/examples/01-two-opinions.jointly"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    int status;
    char *out;
    char *err;
} Call;

static inline void clear_call(Call *call)
{
    g_free(call->out);
    g_free(call->err);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Call, clear_call)

static inline GStrv make_command(const char *const *arguments)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, g_getenv("JOINTLY_CLI"));
    g_strv_builder_addv(builder, (const char **)arguments);
    return g_strv_builder_end(builder);
}

static inline Call call_program(const char *const *command)
{
    Call call = {0};
    g_assert_true(g_spawn_sync(SOURCE_ROOT, (char **)command, NULL, G_SPAWN_DEFAULT, limit_time,
                               NULL, &call.out, &call.err, &call.status, NULL));
    g_assert_true(WIFEXITED(call.status));
    call.status = WEXITSTATUS(call.status);
    return call;
}

static inline Call call_cli(const char *const *arguments)
{
    g_auto(GStrv) command = make_command(arguments);
    return call_program((const char *const *)command);
}
#define CALL(...) call_cli(WORDS(__VA_ARGS__))
