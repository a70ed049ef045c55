/* Printing tables in Markdown. */
#include "bench/harness/harness.h"

#include <stdio.h>

void table_start(const char *title, const char *const *headings)
{
    printf("\n### %s\n\n", title);
    for (const char *const *heading = headings; *heading; heading++)
        table_cell("%s", *heading);
    table_end_row();
    for (const char *const *heading = headings; *heading; heading++)
        table_cell("%s", heading == headings ? "---" : "---:");
    table_end_row();
}

void table_cell(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("| ", stdout);
    vprintf(format, arguments);
    putchar(' ');
    va_end(arguments);
}

static int decimals(double number)
{
    if (number < 0.1)
        return 3;
    return number < 10 ? 2 : 1;
}

void table_time(const Score *score)
{
    if (score->runs)
        table_cell("%.*f (%.*f)", decimals(score->wall), score->wall, decimals(score->cpu),
                   score->cpu);
    else
        table_cell("%s", "");
}

static void table_target(double ratio, const char *relation, double target, bool is_met)
{
    table_cell("%.*f", decimals(ratio), ratio);
    table_cell("%s %g: %s", relation, target, is_met ? "met" : "**missed**");
}

void table_at_most(double ratio, double target)
{
    table_target(ratio, "at most", target, ratio <= target);
}

void table_at_least(double ratio, double target)
{
    table_target(ratio, "at least", target, ratio >= target);
}

void table_end_row(void)
{
    puts("|");
    fflush(stdout);
}
