/* The search takes alike vehicle types for one, so no field may escape the comparison. */
#include <stddef.h>

#include "common/model/vehicle_order.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

#define VAN                                                                                                        \
    "'start': '0', 'reload': 5, 'skills': ['crane'], 'breaks': [{'duration': 30, 'window': [100, 200]}, "          \
    "{'duration': 5, 'elapsed': [10, 20]}, {'duration': 5, 'elapsed': [30, 40]}, {'duration': 5, 'elapsed': [50, " \
    "60]}]"

static bool lies_in(size_t byte, size_t offset, size_t size) { return byte >= offset && byte < offset + size; }

#define IN(type, byte, member) lies_in(byte, offsetof(type, member), sizeof((type *)0)->member)
#define BETWEEN(type, byte, member, next) \
    ((byte) >= offsetof(type, member) + sizeof((type *)0)->member && (byte) < offsetof(type, next))

/* Padding, pointers, and what says nothing of how the vehicle drives. */
static bool is_exempt(size_t byte) {
    if (IN(Vehicle, byte, breaks))
        return (byte - offsetof(Vehicle, breaks)) % sizeof(Break) > offsetof(Break, elapsed);
    return IN(Vehicle, byte, id) || IN(Vehicle, byte, count) || IN(Vehicle, byte, skills) ||
           BETWEEN(Vehicle, byte, under_way, shift) || BETWEEN(Vehicle, byte, break_count, battery);
}

static void a_change_in_any_field_makes_two_types_unlike(void) {
    Problem *problem = line_problem("'vehicles': [{'id': 'a', " VAN "}, {'id': 'b', 'count': 3, " VAN "}], "
                                    "'customers': [{'id': 'A', 'location': '10'}]");
    EXPECT(vehicles_are_alike(&problem->vehicles[0], &problem->vehicles[1]));
    for (size_t byte = 0; byte < sizeof(Vehicle); byte++) {
        Vehicle changed = problem->vehicles[1];
        ((unsigned char *)&changed)[byte] ^= 1;
        if (!is_exempt(byte) && !EXPECT(!vehicles_are_alike(&problem->vehicles[0], &changed)))
            printf("byte %zu of a Vehicle is not compared\n", byte);
    }
    problem_free(problem);
}

static void skills_count_in_any_order(void) {
    Problem *problem = line_problem(
        "'vehicles': [{'id': 'a', 'start': '0', 'skills': ['x', 'y']}, {'id': 'b', 'start': '0', 'skills': ['y', 'x']},"
        "{'id': 'c', 'start': '0', 'skills': ['x', 'z']}], 'customers': [{'id': 'A', 'location': '10'}]");
    EXPECT(vehicles_are_alike(&problem->vehicles[0], &problem->vehicles[1]));
    EXPECT(!vehicles_are_alike(&problem->vehicles[0], &problem->vehicles[2]));
    problem_free(problem);
}

RUN_TESTS(TEST(a_change_in_any_field_makes_two_types_unlike), TEST(skills_count_in_any_order))
