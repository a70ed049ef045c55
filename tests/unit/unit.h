/* Each `*_test.c` is a program of its own, which lists its CUnit tests with UNIT_TESTS. */
#ifndef TOIL_TESTS_UNIT_H
#define TOIL_TESTS_UNIT_H

#include <CUnit/CUnit.h>

extern CU_TestInfo unit_tests[];

// clang-format off
#define TEST(function) {#function, function}
#define UNIT_TESTS(...) CU_TestInfo unit_tests[] = {__VA_ARGS__, CU_TEST_INFO_NULL}
// clang-format on

#endif
