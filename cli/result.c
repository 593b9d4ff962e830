#include "cli/client.h"
#include "cli/commands.h"
#include "cli/outputs.h"
#include "common/formats/problem_file.h"

static ExitCode deliver(Client *client, const Arguments *arguments, const Message *plan, Error *error) {
    Message reply;
    if (!client_ask(client, (Message){.type = MESSAGE_FETCH, .job = plan->job}, MESSAGE_PROBLEM, &reply, error))
        return client->failure;
    Problem *problem = problem_parse(reply.content.bytes, reply.content.size, "problem", error);
    message_free(&reply);
    ExitCode code = problem ? outputs_deliver(arguments, problem, plan->content, true, error) : EXIT_FAILED;
    problem_free(problem);
    return code;
}

ExitCode command_result(const Arguments *arguments, Error *error) {
    if (!expect_operands(arguments, 1, 1, "result JOB", error) || !outputs_check(arguments, error))
        return EXIT_BAD_INPUT;
    Client client;
    Message plan;
    bool answered = client_open(&client, arguments, error) &&
                    client_ask(&client, (Message){.type = MESSAGE_RESULT, .job = flags_value(arguments, NULL)},
                               MESSAGE_PLAN, &plan, error);
    ExitCode code = answered ? deliver(&client, arguments, &plan, error) : client.failure;
    if (answered)
        message_free(&plan);
    client_close(&client);
    return code;
}
