/* The schedule of a divided job. */
#include "coordinator/cooperation/schedule.h"
#include "tests/support/harness.h"

static Schedule at(double seconds, double budget, int customers, int islands) {
    return schedule_at(&(Pace){{.seconds = budget}, seconds, .rate = 1e5, customers, islands, .has_population = true});
}

static void the_population_grows_with_the_pool(void) {
    EXPECT(at(0, 10, 500, 4).plans < at(0, 10, 500, 16).plans && at(0, 10, 500, 16).plans < at(0, 10, 500, 64).plans);
    EXPECT(at(0, 10, 100000, 64).plans == 1);
}

static void a_night_has_cold_plans_within_minutes_and_gives_most_of_its_time_to_the_last_cooling(void) {
    const double night = 8 * 3600;
    double first_cold = INFINITY, last_reheating = 0, before = 0;
    for (int second = 0; second < night; second++) {
        double cooling = at(second, night, 1000, 16).instructions.cooling;
        first_cold = cooling > 0.95 ? min(first_cold, second) : first_cold;
        last_reheating = cooling < before - 0.5 ? second : last_reheating;
        before = cooling;
    }
    EXPECT(first_cold < 120 && last_reheating > 600 && last_reheating < night / 4 && before == 1);
}

static void a_short_job_cools_once(void) {
    double before = 0;
    for (int second = 0; second < 60; second++) {
        double cooling = at(second, 60, 1000, 2).instructions.cooling;
        EXPECT(cooling > before);
        before = cooling;
    }
}

RUN_TESTS(TEST(the_population_grows_with_the_pool),
          TEST(a_night_has_cold_plans_within_minutes_and_gives_most_of_its_time_to_the_last_cooling),
          TEST(a_short_job_cools_once))
