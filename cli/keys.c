#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/table.h"
#include "common/base/text.h"
#include "common/json/writer.h"
#include "common/model/problem.h"
#include "proto/transport/address.h"
#include "proto/transport/keyring.h"

#define ADD_USAGE "keys add DIR NAME --role worker|client -o FILE"

static bool read_wish(const Arguments *arguments, const char *name, Key *wanted, Error *error) {
    const char *address = flags_value(arguments, "--coordinator");
    int role = NONE;
    if (!flags_choice(arguments, "--role", ROLE_NAMES + ROLE_WORKER, &role, error) ||
        (address && !address_check(address, "", NULL, error)))
        return false;
    if (role == NONE || !flags_value(arguments, "-o"))
        return FAIL(error, "%s is missing; write: ampelago " ADD_USAGE, role == NONE ? "--role" : "-o");
    *wanted = (Key){.role = ROLE_WORKER + role};
    snprintf(wanted->name, sizeof wanted->name, "%s", name);
    snprintf(wanted->address, sizeof wanted->address, "%s", address ? address : "");
    return true;
}

static int by_name(const void *a, const void *b) { return strcmp(((const Key *)a)->name, ((const Key *)b)->name); }

static void print_json(const Keyring *keyring) {
    Buffer out = {0};
    JsonWriter json = {.out = &out};
    json_open_list(&json, NULL, MANY_LINES);
    for (int k = 0; k < keyring->count; k++) {
        json_open_object(&json, NULL, ONE_LINE);
        json_text(&json, "name", keyring->keys[k].name);
        json_text(&json, "role", ROLE_NAMES[keyring->keys[k].role]);
        json_text(&json, "public_key", keyring->keys[k].public_key);
        json_close(&json);
    }
    json_close(&json);
    fputs(out.bytes, stdout);
    buffer_free(&out);
}

static void print_table(const Keyring *keyring) {
    Table table = {.alignment = "ll"};
    table_add(&table, "KEY");
    table_add(&table, "ROLE");
    for (int k = 0; k < keyring->count; k++) {
        table_add(&table, keyring->keys[k].name);
        table_add(&table, ROLE_NAMES[keyring->keys[k].role]);
    }
    table_print(&table, stdout);
}

static void list(const Arguments *arguments, const char *folder) {
    Keyring keyring = {folder, {.write = log_warnings}};
    keyring_refresh(&keyring);
    if (keyring.count)
        qsort(keyring.keys, (size_t)keyring.count, sizeof *keyring.keys, by_name);
    if (wants_json(arguments))
        print_json(&keyring);
    else if (keyring.count)
        print_table(&keyring);
    else
        fputs("No key is allowed. Add one with: ampelago " ADD_USAGE "\n", stderr);
    keyring_free(&keyring);
}

typedef enum { INIT, ADD, REVOKE, LIST } Action;

static ExitCode act(Action action, const Arguments *arguments, const char *folder, const char *name, Error *error) {
    const char *path = flags_value(arguments, "-o");
    ExitCode code = EXIT_BAD_INPUT;
    Key key;
    if (action != ADD && (path || flags_value(arguments, "--role") || flags_value(arguments, "--coordinator")))
        error_add(error, "--role, --coordinator and -o are only for: ampelago " ADD_USAGE);
    else if (action == INIT && (code = keys_init(folder, error)) == EXIT_DONE)
        fprintf(stderr, "The coordinator's key is in %s. Give it that folder as --keys.\n", printable(folder).text);
    else if (action == ADD && read_wish(arguments, name, &key, error) &&
             (code = keys_add(folder, &key, path, error)) == EXIT_DONE)
        fprintf(stderr, "%s is the secret of \"%s\". Move it to that machine, and give it as --key.\n",
                printable(path).text, name);
    else if (action == REVOKE && (code = keys_revoke(folder, name, error)) == EXIT_DONE)
        fprintf(stderr, "\"%s\" is revoked, also where it is connected.\n", name);
    else if (action == LIST && key_read_coordinator(folder, &key, error))
        code = EXIT_DONE;
    return code;
}

ExitCode command_keys(const Arguments *arguments, Error *error) {
    static const char *const ACTIONS[] = {"init", "add", "revoke", "list", NULL};
    static const char *const USAGES[] = {"keys init DIR", ADD_USAGE, "keys revoke DIR NAME", "keys list DIR"};
    const char *word = flags_value(arguments, NULL), *folder = flags_nth(arguments, NULL, 1);
    const char *name = flags_nth(arguments, NULL, 2);
    int action = word ? find_word(word, ACTIONS) : NONE, operands = action == ADD || action == REVOKE ? 3 : 2;
    if (action < 0)
        error_add(error, "keys needs an action; %s", suggest_word(word ? word : "", ACTIONS).text);
    if (action < 0 || !expect_operands(arguments, operands, operands, USAGES[action], error) ||
        (name && !key_name_check(name, error)))
        return EXIT_BAD_INPUT;
    ExitCode code = act(action, arguments, folder, name, error);
    if (code == EXIT_DONE && (action == LIST || wants_json(arguments)))
        list(arguments, folder);
    return code;
}
