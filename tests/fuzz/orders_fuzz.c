#include "common/orders/orders.h"
#include "tests/fuzz/readers.h"

FUZZ_SEEDS(
    "id,lat,lon,locker,demand,opens,closes,service\nA,53.1,-1.2,,\"1,250.5\",8:00,1:30 PM,10\nB,,,square-locker,8,,,\n",
    "sep=;\r\nTitle\r\nOrder ID;Latitude;lng;Weight (kg);Time "
    "window;service_s\r\nCaf\xE9;53,1;-1,2;1.250;8h30-12:00;60\r\n",
    "id\tlocation\tx\ty\n=\"007\"\tdepot\n\xD8\xEA\xEE\xEB\xE0\tdepot\n")

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Problem *problem = fuzz_problem("examples/fleet.json");
    Buffer content = {0};
    Error error = {0};
    buffer_append(&content, bytes, size);
    fuzz_check_reading(problem, orders_parse(&content, "input", problem, &(Error){0}, &error), &error);
    buffer_free(&content);
    return 0;
}
