#include "proto/strategies.h"

#include <stdio.h>

#include "cli/commands.h"
#include "common/json/writer.h"
#include "proto/operators.h"

static void write_strategy(JsonWriter *json, const Strategy *strategy) {
    json_open_object(json, NULL, MANY_LINES);
    json_text(json, "name", strategy->name);
    json_text(json, "summary", strategy->summary);
    json_open_list(json, "operators", MANY_LINES);
    for (const OperatorWeight *entry = strategy->operators; entry->name; entry++) {
        json_open_object(json, NULL, ONE_LINE);
        json_text(json, "name", entry->name);
        json_text(json, "kind", OPERATOR_KIND_NAMES[operator_find(entry->name)->kind]);
        json_number(json, "weight", entry->weight);
        json_close(json);
    }
    json_close(json);
    json_close(json);
}

static void print_json(void) {
    Buffer out = {0};
    JsonWriter json = {.out = &out};
    json_open_list(&json, NULL, MANY_LINES);
    for (int s = 0; s < STRATEGY_COUNT; s++)
        write_strategy(&json, &STRATEGIES[s]);
    json_close(&json);
    fputs(out.bytes, stdout);
    buffer_free(&out);
}

static void print_strategy(const Strategy *strategy) {
    printf("%s: %s\n", strategy->name, strategy->summary);
    for (OperatorKind kind = 0; kind < OPERATOR_KINDS; kind++) {
        printf("  %-8s", OPERATOR_KIND_NAMES[kind]);
        int shown = 0;
        for (const OperatorWeight *entry = strategy->operators; entry->name; entry++)
            if (operator_find(entry->name)->kind == kind)
                printf("%s %s %g", shown++ ? "," : "", entry->name, entry->weight);
        putchar('\n');
    }
    putchar('\n');
}

static void print_operator(const OperatorInfo *info) {
    printf("  %-8s %-16s %s", OPERATOR_KIND_NAMES[info->kind], info->name, info->summary);
    for (int bit = 0, shown = 0; FEATURE_NAMES[bit]; bit++)
        if (info->needs & 1U << bit)
            printf("%s%s", shown++ ? " or " : " (with ", FEATURE_NAMES[bit]);
    puts(info->needs ? ")" : "");
}

ExitCode command_strategies(const Arguments *arguments, Error *error) {
    if (!expect_operands(arguments, 0, 0, "strategies", error))
        return EXIT_BAD_INPUT;
    if (wants_json(arguments)) {
        print_json();
        return EXIT_DONE;
    }
    for (int s = 0; s < STRATEGY_COUNT; s++)
        print_strategy(&STRATEGIES[s]);
    puts("A number is an operator's first weight; for a move, its chance to run on a changed plan.\n\nOperators:");
    for (int i = 0; i < OPERATOR_COUNT; i++)
        print_operator(&OPERATORS[i]);
    return EXIT_DONE;
}
