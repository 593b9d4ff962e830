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
static const Flag SUBMIT_FLAGS[] = {
    {"--wait", NULL, "wait for the jobs to end; with one problem, -o then writes its plan", false}, {0}};

#define TABLES(...) ((const Flag *const[]){__VA_ARGS__, NULL})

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
    {"strategies", "", "Lists the island strategies and their operators.", TABLES(COMMON_FLAGS), command_strategies},
    {"submit", "PROBLEM...", "Hands problems to a coordinator, and prints their job ids.",
     TABLES(SUBMIT_FLAGS, SEARCH_FLAGS, PROBLEM_FLAGS, OUTPUT_FLAGS, CLIENT_FLAGS, COMMON_FLAGS), command_submit},
    {"result", "JOB", "Fetches a job's best plan so far.", TABLES(OUTPUT_FLAGS, CLIENT_FLAGS, COMMON_FLAGS),
     command_result},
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
        fprintf(out, "  ampelago %-25s %s\n", phrase("%s %s", COMMANDS[i].name, COMMANDS[i].operands).text,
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
