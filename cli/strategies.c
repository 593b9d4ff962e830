#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "common/base/text.h"
#include "proto/strategy.h"

static void print_json(void) {
    for (int s = 0; BUILT_IN_TEXTS[s]; s++)
        printf("%s%.*s", s ? ",\n" : "[", (int)strlen(BUILT_IN_TEXTS[s]) - 1, BUILT_IN_TEXTS[s]);
    puts("]");
}

/* Each operator once, however often and with whatever parameters the strategy uses it. */
static void print_uses(const Strategy *strategy, OperatorKind kind) {
    bool listed[MOST_OPERATORS] = {false};
    int count = 0;
    for (const Stage *stage = strategy->stages; stage < strategy->stages + strategy->stage_count; stage++) {
        for (const OperatorUse *use = stage->uses[kind].items; use < stage->uses[kind].items + stage->uses[kind].count;
             use++) {
            if (!listed[use->info - OPERATORS])
                printf("%s%s", count++ ? ", " : phrase("\n  %-8s ", OPERATOR_KIND_NAMES[kind]).text, use->info->name);
            listed[use->info - OPERATORS] = true;
        }
    }
}

static void print_strategy(const Strategy *strategy) {
    printf("%s: %s\n  %-8s %s", strategy->name, strategy->summary, "start", strategy->start.info->name);
    for (OperatorKind kind = OPERATOR_DESTROY; kind < OPERATOR_KINDS; kind++)
        print_uses(strategy, kind);
    puts("\n");
}

static void print_parameter(const Parameter *parameter) {
    printf("%31s%s: ", "", parameter->name);
    if (!parameter->words)
        printf("%g (from %g to %g)", parameter->fallback, parameter->low, parameter->high);
    for (int w = 0; parameter->words && parameter->words[w]; w++)
        printf("%s%s", w == 0 ? "" : w == 1 ? ", or " : ", ", parameter->words[w]);
    putchar('\n');
}

static void print_operator(const OperatorInfo *info) {
    printf("  %-8s %-17s %s", OPERATOR_KIND_NAMES[info->kind], info->name, info->summary);
    for (int bit = 0, shown = 0; FEATURE_NAMES[bit]; bit++)
        if (info->needs & 1U << bit)
            printf("%s%s", shown++ ? " or " : " (with ", FEATURE_NAMES[bit]);
    puts(info->needs ? ")" : "");
    for (const Parameter *parameter = info->parameters; parameter->name; parameter++)
        print_parameter(parameter);
}

ExitCode command_strategies(const Arguments *arguments, Error *error) {
    if (!expect_operands(arguments, 0, 0, "strategies", error))
        return EXIT_BAD_INPUT;
    if (wants_json(arguments)) {
        print_json();
        return EXIT_DONE;
    }
    for (const char *const *name = BUILT_IN_NAMES; *name; name++) {
        Strategy strategy;
        if (!strategy_load(*name, &strategy, error))
            return EXIT_FAILED;
        print_strategy(&strategy);
    }
    puts("Operators, with their parameters' defaults first:");
    for (int i = 0; i < OPERATOR_COUNT; i++)
        print_operator(&OPERATORS[i]);
    return EXIT_DONE;
}
