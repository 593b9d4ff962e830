/* The small readers: strategies, configuration files, keys, and the values of --vary. Each gets every input. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cli/sweep/grid.h"
#include "common/service/config.h"
#include "proto/strategy.h"
#include "proto/transport/keys.h"
#include "tests/fuzz/readers.h"

#define KEY "{\"role\":\"worker\",\"name\":\"n\",\"public_key\":\"0123456789012345678901234567890123456789\"}"

FUZZ_SEEDS("@proto/strategies/shake-and-tabu.json", "@proto/strategies/penalised-descent.json",
           "# pool\nlisten = 'ipc://a' # here\ninsecure = yes\n[main]\nislands = 4\n", KEY,
           "vehicles.battery.capacity=20..40:10,150%", "vehicles.shift=[0,\"20:00\"],null", "without=public+swaps",
           "fuel=0.1@2,no", "slots=2", "traffic=50%", "home-delivery=yes", "first-place=yes", "customers.service=1")

static void read_as_files(const uint8_t *bytes, size_t size) {
    static const Flag FLAGS[] = {
        {"--config", "FILE"}, {"--listen", "ADDR", "", true}, {"--islands", "N"}, {"--insecure"}, {0}};
    int descriptor = memfd_create("input", 0);
    Phrase path = phrase("/proc/self/fd/%d", descriptor);
    if (write(descriptor, bytes, size) != (ssize_t)size)
        abort();
    Config config;
    Key key;
    config_load(&config, &(Arguments){&(Argument){FLAGS, path.text}, 1}, FLAGS + 1, "main", &(Error){0});
    config_free(&config);
    key_read(path.text, &key, &(Error){0});
    close(descriptor);
}

/* An option that could name a file is left out, so that the fuzzer reads none. */
static void read_as_axis(const char *option) {
    static Problem *base;
    base = base ? base : fuzz_problem("tests/fixtures/everything.json");
    const char *at = strchr(option, '@');
    if (at && (at == option || at != strrchr(option, '@') || !strchr("0123456789", at[-1])))
        return;
    Grid *grid = allocate(1, sizeof *grid);
    if (grid_add_axis(grid, option, &(Error){0})) {
        Buffer file;
        grid_set_problem(grid, base);
        problem_free(grid_problem(grid, grid_runs(grid) - 1, &file, &(Error){0}));
        buffer_free(&file);
    }
    arena_free(&grid->arena);
    free(grid);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Buffer text;
    Strategy strategy;
    read_as_files(bytes, size);
    if (fuzz_text(bytes, size, &text)) {
        strategy_parse(text.bytes, "input", &strategy, &(Error){0});
        read_as_axis(text.bytes);
    }
    buffer_free(&text);
    return 0;
}
