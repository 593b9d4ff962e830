/* What the checker finds wrong with a plan, in words. */
#pragma once

/* A sentence for each broken rule. A zeroed list is empty. */
typedef struct {
    char **messages;
    int count;
} Violations;

void violations_add(Violations *violations, const char *format, ...) __attribute__((format(printf, 2, 3)));
void violations_free(Violations *violations);
