#include <stdlib.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/service/config.h"
#include "tests/support/harness.h"

static const Flag TABLE[] = {{"--listen", "ADDR", "", true}, {"--islands", "N"}, {"--insecure"}, {0}};
static const Flag CONFIG = {"--config", "FILE"};

/* The settings in force, as "--name=value " each, or else the errors. `islands` is given on the command line. */
static Error outcome(const char *text, const char *section, const char *islands) {
    Phrase path = phrase("%s/ampelago-XXXXXX", P_tmpdir);
    int file = mkstemp(path.text);
    REQUIRE(write(file, text, strlen(text)) == (ssize_t)strlen(text) && close(file) == 0);
    Arguments given = {(Argument[]){{&CONFIG, path.text}, {&TABLE[1], islands}}, islands ? 2 : 1};
    Error error = {0};
    Config config;
    bool loaded = config_load(&config, &given, TABLE, section, &error);
    for (int i = 1, used = 0; loaded && i < config.arguments.count; i++)
        used += snprintf(error.text + used, ERROR_LINE_BYTES, "%s=%s ", config.arguments.items[i].flag->name,
                         config.arguments.items[i].value);
    config_free(&config);
    unlink(path.text);
    return error;
}

static void the_command_line_beats_a_section_and_that_beats_the_top(void) {
    const char *file = "islands = 1\ninsecure = yes\nlisten = a\nlisten = b\n[big]\nislands = 8\ninsecure = no\n";
    EXPECT(strcmp(outcome(file, "main", NULL).text, "--islands=1 --insecure= --listen=a --listen=b ") == 0);
    EXPECT(strcmp(outcome(file, "big", NULL).text, "--islands=8 --listen=a --listen=b ") == 0);
    EXPECT(strcmp(outcome(file, "big", "3").text, "--islands=3 --listen=a --listen=b ") == 0);
}

static void a_file_means_the_same_however_it_was_typed_or_saved(void) {
    const char *file = "\xEF\xBB\xBF# pool\r\n  Islands=\"2\"  # half\r\n\r\n\tlisten =\xC2\xA0ipc://a#b ; here";
    EXPECT(strcmp(outcome(file, NULL, NULL).text, "--islands=2 --listen=ipc://a#b ") == 0);
    EXPECT(!*outcome("", NULL, NULL).text && !*outcome("\n \n", NULL, NULL).text);
}

static void mistakes_are_listed_together_with_their_lines(void) {
    Error error = outcome("ilands = 2\nislands =\ninsecure = maybe\nislands = 1\nislands = 2\nlisten\n[x]\nlisten = a",
                          NULL, NULL);
    EXPECT_HOLDS(error.text, ":1: unknown setting \"ilands\"; did you mean \"islands\"?");
    EXPECT_HOLDS(error.text, ":2: islands has no value");
    EXPECT_HOLDS(error.text, ":3: insecure is a switch");
    EXPECT_HOLDS(error.text, ":5: islands is set twice");
    EXPECT_HOLDS(error.text, ":6: not a setting");
    EXPECT_HOLDS(error.text, ":8: [x] applies to nothing");
    EXPECT_HOLDS(outcome(phrase("\nlisten = %0200d", 0).text, NULL, NULL).text, ":2: a line may have at most");
}

RUN_TESTS(TEST(the_command_line_beats_a_section_and_that_beats_the_top),
          TEST(a_file_means_the_same_however_it_was_typed_or_saved),
          TEST(mistakes_are_listed_together_with_their_lines))
