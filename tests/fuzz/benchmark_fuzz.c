/* The formats of Schneider, Solomon, VRPLIB and CEC-2020. */
#include "common/formats/problem_file.h"
#include "tests/fuzz/readers.h"

#define NODES "CAPACITY : 9\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\nDEPOT_SECTION\n1\n-1\nDEMAND_SECTION\n1 0\n2 5\n"

FUZZ_SEEDS("StringID Type x y demand ReadyTime DueDate ServiceTime\nD0 d 0 0 0 0 99 0\nS1 f 1 1 0 0 99 0\n"
           "C1 c 3 4 5 0 50 2\n\nQ tank /20/\nC load /9/\nr rate /1/\ng inverse /2/\nv speed /1/\n",
           "tiny\nVEHICLE\nNUMBER CAPACITY\n2 9\nCUSTOMER\n0 0 0 0 0 99 0\n1 3 4 5 0 50 2\n",
           "DIMENSION : 3\nVEHICLES : 2\nSERVICE_TIME : 1\nEDGE_WEIGHT_TYPE : EUC_2D\n" NODES
           "3 1\nTIME_WINDOW_SECTION\n1 0 99\n2 0 50\n3 5 60\nEOF\n",
           "DIMENSION : 2\nSTATIONS : 1\nENERGY_CAPACITY : 20\nENERGY_CONSUMPTION : 1\n" NODES
           "STATIONS_COORD_SECTION\n3\n",
           "DIMENSION : 3\nEDGE_WEIGHT_FORMAT : LOWER_ROW\n" NODES
           "CLUSTER_SECTION\n1 1\n2 2 3\nEDGE_WEIGHT_SECTION\n1 2 3\nEDGE_TRAVEL_TIME_SECTION\n4 5 6\n")

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Error error = {0};
    Problem *problem = problem_parse((const char *)bytes, size, "input", &error);
    fuzz_check_reading(problem, problem != NULL, &error);
    return 0;
}
