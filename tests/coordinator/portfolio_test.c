#include "coordinator/cooperation/portfolio.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

static Phrase first_strategies(const char *members, int islands, bool divided) {
    Problem *problem = line_problem(members);
    Portfolio portfolio;
    Phrase names = {""};
    portfolio_init(&portfolio, (Texts){0}, problem, divided);
    for (int i = 0; i < islands; i++)
        names = phrase("%s %s", names.text, portfolio.contenders[portfolio_first(&portfolio, i)].name);
    portfolio_free(&portfolio);
    problem_free(problem);
    return names;
}

#define VAN "'vehicles': [{'id': 'van', 'start': '0'}]"

static void the_mix_follows_the_problem_and_the_number_of_islands(void) {
    EXPECT_HOLDS(first_strategies(VAN, 3, false).text, " strings overdraft classic");
    EXPECT_HOLDS(
        first_strategies(VAN ", 'objective': 'distance', 'lockers': [{'id': 'P', 'location': '10'}]", 8, false).text,
        " strings crossings locker-shuffle strings crossings strings classic crossings");
}

static void a_divided_job_has_a_mix_too_but_no_tabu_search(void) {
    const char *options = VAN ", 'customers': [{'id': 'A', 'options': [{'location': '10'}, {'location': '20'}]}]";
    EXPECT_HOLDS(first_strategies(options, 3, false).text, " strings overdraft shake-and-tabu");
    EXPECT_HOLDS(first_strategies(options, 3, true).text, " strings crossings classic");
}

static int after_reviews(Texts chosen, double first_credit, double second_credit) {
    Problem *problem = line_problem(VAN);
    Portfolio portfolio;
    Follower followers[] = {{0, first_credit, 1, true}, {1, second_credit, 1, false}};
    portfolio_init(&portfolio, chosen, problem, false);
    for (int review = 0; review < 3; review++)
        portfolio_review(&portfolio, followers, COUNT_OF(followers));
    EXPECT(followers[0].contender == 0);
    portfolio_free(&portfolio);
    problem_free(problem);
    return followers[1].contender;
}

static void an_island_moves_only_to_a_clearly_better_strategy_that_the_user_did_not_fix(void) {
    EXPECT(after_reviews((Texts){0}, 5, 0) == 0);
    EXPECT(after_reviews((Texts){0}, 5, 3) == 1);
    EXPECT(after_reviews((Texts){0}, 0, 5) == 1);
    EXPECT(after_reviews((Texts){(const char *[]){"strings", "classic"}, 2}, 5, 0) == 1);
}

RUN_TESTS(TEST(a_divided_job_has_a_mix_too_but_no_tabu_search),
          TEST(the_mix_follows_the_problem_and_the_number_of_islands),
          TEST(an_island_moves_only_to_a_clearly_better_strategy_that_the_user_did_not_fix))
