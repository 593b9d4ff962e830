#include "common/base/encoding.h"
#include "common/base/random.h"
#include "tests/support/harness.h"

static void clock_times_read_in_the_problems_unit(void) {
    double time = 0;
    EXPECT(parse_clock("08:30", 60, &time) && time == 510);
    EXPECT(parse_clock("8:00:30", 3600, &time) && time == 28830);
    EXPECT(parse_clock("33:15", 1, &time) && time == 33.25);
    for (const char *const *bad =
             WORDS("", "8", "8:", "8:5", "8:60", "8:00:", "8:00:00:00", "-1:00", "8:00pm", "8:00.5");
         *bad; bad++)
        expect_that(!parse_clock(*bad, 60, &time), *bad, __FILE__, __LINE__);
}

static void durations_take_a_unit(void) {
    double seconds = 0;
    EXPECT(parse_duration("0.5s", &seconds) && seconds == 0.5);
    EXPECT(parse_duration("10m", &seconds) && seconds == 600);
    EXPECT(parse_duration("8h", &seconds) && seconds == 28800);
    EXPECT(!parse_duration("s", &seconds) && !parse_duration("5d", &seconds) && !parse_duration("-1s", &seconds));
}

static void only_plain_decimals_are_numbers(void) {
    double number = 0;
    EXPECT(parse_number("-1.5e2", &number) && number == -150);
    for (const char *const *bad = WORDS("", "nan", "inf", "0x10", "1,5", "1e999", "1.2.3"); *bad; bad++)
        expect_that(!parse_number(*bad, &number), *bad, __FILE__, __LINE__);
}

static void numbers_read_back_exactly(void) {
    Random random = {1};
    for (int i = 0; i < 2000; i++) {
        double number = (random_unit(&random) - 0.5) * (double)(random_bits(&random) >> random_below(&random, 64)),
               back = 0;
        EXPECT(parse_number(format_number(number).text, &back) && back == number);
    }
    EXPECT(strcmp(format_number(0.1).text, "0.1") == 0);
}

static void a_near_word_is_suggested_and_a_far_one_gets_the_list(void) {
    EXPECT_HOLDS(suggest_word("capcity", WORDS("count", "capacity")).text, "did you mean \"capacity\"?");
    EXPECT_HOLDS(suggest_word("latitude", WORDS("x", "lat", "lon")).text, "did you mean \"lat\"?");
    EXPECT_HOLDS(suggest_word("colour", WORDS("x", "y")).text, "use one of: x, y");
}

static void users_text_cannot_steer_a_terminal(void) {
    EXPECT(strcmp(printable("a\033[2J\n\xC2\x9B\xFF Café").text, "a?[2J???? Café") == 0);
}

static bool normalises_to(const char *bytes, size_t size, const char *expected) {
    Buffer text = {0};
    Error error = {0};
    buffer_append(&text, bytes, size);
    bool ok = encoding_normalise(&text, "f", &error);
    bool matches = ok ? strcmp(text.bytes, expected) == 0 : strstr(error.text, expected) != NULL;
    buffer_free(&text);
    return matches;
}

#define NORMALISES_TO(literal, expected) EXPECT(normalises_to(literal, sizeof(literal) - 1, expected))

static void every_way_of_saving_gives_the_same_text(void) {
    NORMALISES_TO("\xEF\xBB\xBFxé\r\n", "xé\n");
    NORMALISES_TO("x\xE9\r", "xé\n");
    NORMALISES_TO("\xFF\xFEx\0\xE9\0\n\0", "xé\n");
    NORMALISES_TO("\xFE\xFF\0x\0\xE9\0\n", "xé\n");
    NORMALISES_TO("x\0\xE9\0\n\0", "xé\n");
}

static void what_is_not_text_is_named(void) {
    NORMALISES_TO(" \n", "f: the file is empty");
    NORMALISES_TO("PK\3\4....", "workbook");
    NORMALISES_TO("one\ntwo\0", "f:2: this is not text");
}

RUN_TESTS(TEST(clock_times_read_in_the_problems_unit), TEST(durations_take_a_unit),
          TEST(only_plain_decimals_are_numbers), TEST(numbers_read_back_exactly),
          TEST(a_near_word_is_suggested_and_a_far_one_gets_the_list), TEST(users_text_cannot_steer_a_terminal),
          TEST(every_way_of_saving_gives_the_same_text), TEST(what_is_not_text_is_named))
