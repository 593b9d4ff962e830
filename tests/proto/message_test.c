#include "common/base/file.h"
#include "common/base/random.h"
#include "proto/message.h"
#include "proto/transport/address.h"
#include "tests/support/harness.h"

static Buffer sample_report(void) {
    Tour tour = {(int[]){7, 300, 70000, 8}, 4, 480.25};
    Message message = {
        .type = MESSAGE_REPORT,
        .task = 1LL << 50,
        .plan = {&tour, 1},
        .report = {.round = 3,
                   .final = true,
                   .iterations = 5000000000,
                   .routes = {&tour, 1},
                   .worths = {(double[]){1.5}, 1},
                   .operators = {&(OperatorCounts){"strings", 1, 2, 3}, 1}},
    };
    Buffer encoded = {0};
    message_encode(&message, &encoded);
    return encoded;
}

static void a_message_reads_back_as_it_was_sent(void) {
    Buffer encoded = sample_report();
    Message message;
    Error error = {0};
    REQUIRE(message_decode(encoded.bytes, encoded.size, &message, &error));
    EXPECT(message.type == MESSAGE_REPORT && message.task == 1LL << 50 && message.report.final &&
           message.report.iterations == 5000000000);
    EXPECT(message.plan.count == 1 && message.plan.items[0].sites[2] == 70000 &&
           message.plan.items[0].departure == 480.25);
    EXPECT(strcmp(message.report.operators.items[0].name, "strings") == 0 && message.report.worths.items[0] == 1.5);
    message_free(&message);
    buffer_free(&encoded);
}

static Error refusal(const char *bytes, size_t size) {
    Message message;
    Error error = {0};
    bool accepted = message_decode(bytes, size, &message, &error);
    EXPECT(accepted == (error.count == 0));
    message_free(&message);
    return error;
}

#define EXPECT_REFUSED(literal, why) EXPECT_HOLDS(refusal(literal, sizeof(literal) - 1).text, why)
#define STATUS "\xA1v\x01\xA4type\xA6status"

static void what_is_malformed_is_refused_with_its_cause(void) {
    EXPECT_REFUSED("\x81\xA1v\xDD\xFF\xFF\xFF\xFF", "exactly one MessagePack map");
    EXPECT_REFUSED("\x83" STATUS "\xA3job\xA1x\xC0", "exactly one MessagePack map");
    EXPECT_REFUSED("\x82" STATUS, "\"job\" is missing");
    EXPECT_REFUSED("\x83" STATUS "\xA3job\xA1\xFF", "UTF-8");
    EXPECT_REFUSED("\x82\xA1v\x02\xA4type\xA1x", "protocol version 2");
    EXPECT_REFUSED("\x83\xA1v\x01\xA4type\xA4halt\xA4task\xFF", "\"task\" must hold a whole number");
}

static void damaged_messages_never_crash_the_decoder(void) {
    Buffer encoded = sample_report();
    Random random = {1};
    for (size_t size = 0; size < encoded.size; size++)
        EXPECT(refusal(encoded.bytes, size).count == 1);
    for (int trial = 0; trial < 20000; trial++) {
        Buffer damaged = {0};
        buffer_append(&damaged, encoded.bytes, encoded.size);
        for (int hits = random_between(&random, 1, 4); hits > 0; hits--)
            damaged.bytes[random_below(&random, (int)damaged.size)] = (char)random_bits(&random);
        refusal(damaged.bytes, damaged.size);
        buffer_free(&damaged);
    }
    buffer_free(&encoded);
}

static void the_specification_has_every_message_and_key(void) {
    Buffer page = {0};
    REQUIRE(file_read_text(SOURCE_FOLDER "/proto/README.md", &page, &(Error){0}));
    for (MessageType type = 0; type < MESSAGE_TYPES; type++) {
        const char *row = strstr(page.bytes, phrase("\n| `%s` | ", message_name(type)).text);
        REQUIRE(row != NULL);
        for (const WireField *field = message_fields(type); field->name; field++) {
            Phrase key = phrase(field->required ? " **`%s`**" : " `%s`", field->name);
            const char *found = strstr(strchr(row + 2, '|'), key.text);
            expect_that(found && found < strchr(row + 1, '\n'), key.text, __FILE__, __LINE__);
        }
    }
    buffer_free(&page);
}

static void an_address_is_a_path_or_a_port(void) {
    Error error = {0};
    EXPECT(address_check("ipc://pool.sock", "", "use keys", &error) &&
           address_check("tcp://[::1]:7420", "", NULL, &error));
    EXPECT(!address_check("tcp://127.0.0.1:7420", "pool.conf:3: ", "use keys", &error));
    EXPECT_HOLDS(error.text, "pool.conf:3: tcp://127.0.0.1:7420: tcp:// needs keys; use keys");
    EXPECT(!address_check("tcp://127.0.0.1", "", NULL, &error) && !address_check("inproc://x", "", NULL, &error));
    EXPECT(!address_check("ipc://@pool", "", NULL, &error) &&
           !address_check(phrase("ipc://%0108d", 0).text, "", NULL, &error));
}

RUN_TESTS(TEST(a_message_reads_back_as_it_was_sent), TEST(what_is_malformed_is_refused_with_its_cause),
          TEST(damaged_messages_never_crash_the_decoder), TEST(the_specification_has_every_message_and_key),
          TEST(an_address_is_a_path_or_a_port))
