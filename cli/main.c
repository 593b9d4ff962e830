#include <stdio.h>
#include <string.h>

#include "cli/client.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/outputs.h"
#include "common/base/text.h"

static const Flag COMMON_FLAGS[] = {
    {"--json", NULL, "print one JSON value on standard output", false},
    {"--help", NULL, "print this help", false},
    {0},
};
static const Flag CONVERT_FLAGS[] = {
    {"-o", "FILE", "a problem file (.json) or the locations (.csv); may be repeated", true}, {0}};
static const Flag SWEEP_FLAGS[] = {
    {"--vary", "KEY=VALUES",
     "like vehicles.count=6..10 or recharge=full,partial; may be repeated. KEY is a path into the problem file, or "
     "home-delivery, first-place, slots, without, fuel or traffic",
     true},
    {"--pool", NULL, "run on the pool, as with --coordinator or --key, and not on this machine", false},
    {"--plans", "DIR", "keep each run's problem and plan there", false},
    {"-o", "FILE", "write the comparison as .csv, .json or .html; may be repeated", true},
    {0},
};
static const Flag SUBMIT_FLAGS[] = {
    {"--wait", NULL, "wait for the jobs to end; with one problem, -o then writes its plan", false},
    {"--priority", "N", "from -1000 to 1000; a higher one takes the islands of a lower (default: 0)", false},
    {0},
};
static const Flag EXTEND_FLAGS[] = {{"--time", "T", "how much more: 30s, 10m, 8h", false}, {0}};
static const Flag KEYS_FLAGS[] = {
    {"--role", "ROLE", "for add: worker or client", false},
    {"--coordinator", "ADDR", "for add: an address to put in the file, so that its holder need not give one", false},
    {"-o", "FILE", "for add: the new key's secret file", false},
    {0},
};

#define TABLES(...) ((const Flag *const[]){__VA_ARGS__, NULL})
#define POOL_TABLES TABLES(CLIENT_FLAGS, COMMON_FLAGS)

static const struct {
    const char *name, *operands, *summary;
    const Flag *const *tables;
    Command *run;
} COMMANDS[] = {
    {"solve", "PROBLEM", "Solves a problem on this machine.",
     TABLES(SEARCH_FLAGS, PROBLEM_FLAGS, OUTPUT_FLAGS, COMMON_FLAGS), command_solve},
    {"check", "PROBLEM PLAN", "Recomputes a plan, and names each rule that it breaks.",
     TABLES(PROBLEM_FLAGS, COMMON_FLAGS), command_check},
    {"convert", "PROBLEM -o FILE", "Writes a problem as a problem file, or lists its locations.",
     TABLES(CONVERT_FLAGS, PROBLEM_FLAGS, COMMON_FLAGS), command_convert},
    {"report", "PROBLEM PLAN -o FILE", "Writes a plan in another format.",
     TABLES(OUTPUT_FLAGS, PROBLEM_FLAGS, COMMON_FLAGS), command_report},
    {"sweep", "PROBLEM --vary KEY=VALUES", "Solves once for each value, and compares the plans.",
     TABLES(SWEEP_FLAGS, SEARCH_FLAGS, PROBLEM_FLAGS, CLIENT_FLAGS, COMMON_FLAGS), command_sweep},
    {"strategies", "", "Lists the island strategies and their operators.", TABLES(COMMON_FLAGS), command_strategies},
    {"submit", "PROBLEM...", "Hands problems to a coordinator, and prints their job ids.",
     TABLES(SUBMIT_FLAGS, SEARCH_FLAGS, PROBLEM_FLAGS, OUTPUT_FLAGS, CLIENT_FLAGS, COMMON_FLAGS), command_submit},
    {"result", "JOB", "Fetches a job's best plan so far.", TABLES(OUTPUT_FLAGS, CLIENT_FLAGS, COMMON_FLAGS),
     command_result},
    {"jobs", "", "Lists the coordinator's jobs.", POOL_TABLES, command_jobs},
    {"workers", "", "Lists its workers.", POOL_TABLES, command_workers},
    {"status", "JOB", "Shows a job. JOB is an id, or \"last\".", POOL_TABLES, command_status},
    {"watch", "JOB", "Prints a line whenever a job changes, until it ends.", POOL_TABLES, command_watch},
    {"wait", "JOB", "Waits for a job to end, and exits by its outcome.", POOL_TABLES, command_wait},
    {"cancel", "JOB", "Stops a job. Its best plan stays.", POOL_TABLES, command_cancel},
    {"extend", "JOB --time T", "Gives a job more time, also one that has ended.",
     TABLES(EXTEND_FLAGS, CLIENT_FLAGS, COMMON_FLAGS), command_extend},
    {"forget", "JOB", "Removes a job that has ended, with its plans.", POOL_TABLES, command_forget},
    {"keys", "ACTION DIR [NAME]", "Manages the keys for tcp://. ACTION is init, add, revoke or list.",
     TABLES(KEYS_FLAGS, COMMON_FLAGS), command_keys},
};

bool expect_operands(const Arguments *arguments, int least, int most, const char *usage, Error *error) {
    int count = flags_count(arguments, NULL);
    if (count < least)
        return FAIL(error, "too few arguments; write: ampelago %s", usage);
    return count <= most ||
           FAIL(error, "did not expect \"%s\"; write: ampelago %s", flags_nth(arguments, NULL, most), usage);
}

static void print_overview(FILE *out) {
    fputs("Ampelago plans routes for electric fleets.\n\nUsage:\n", out);
    for (int i = 0; i < COUNT_OF(COMMANDS); i++)
        fprintf(out, "  ampelago %-31s %s\n", phrase("%s %s", COMMANDS[i].name, COMMANDS[i].operands).text,
                COMMANDS[i].summary);
    fputs("\n\"ampelago COMMAND --help\" lists a command's options.\n", out);
}

int main(int argc, char **argv) {
    const char *names[COUNT_OF(COMMANDS) + 1] = {NULL};
    for (int i = 0; i < COUNT_OF(COMMANDS); i++)
        names[i] = COMMANDS[i].name;
    if (argc < 2 || find_word(argv[1], WORDS("--help", "-h", "help")) >= 0) {
        print_overview(argc < 2 ? stderr : stdout);
        return argc < 2 ? EXIT_BAD_INPUT : EXIT_DONE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("Ampelago " AMPELAGO_VERSION);
        return EXIT_DONE;
    }
    int found = find_word(argv[1], names);
    if (found < 0) {
        fprintf(stderr, "ampelago: unknown command \"%s\"; %s\n", printable(argv[1]).text,
                suggest_word(argv[1], names).text);
        return EXIT_BAD_INPUT;
    }
    Phrase usage = phrase("ampelago %s %s [options]", COMMANDS[found].name, COMMANDS[found].operands);
    return flags_main(
        argc - 2, argv + 2,
        &(Program){"ampelago: ", usage.text, COMMANDS[found].summary, COMMANDS[found].tables, COMMANDS[found].run});
}
