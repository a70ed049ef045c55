// Generic code with binary methods: one heap sort, used at two types.
#include <algorithm>
#include <cassert>
#include <cstdio>
#include <tuple>
#include <vector>

namespace
{

template <class T> void sink(std::vector<T> &items, long at, long count)
{
    T item = items[at];
    while (2 * at + 1 < count) {
        long child = 2 * at + 1;
        if (child + 1 < count && items[child] < items[child + 1])
            child++;
        if (!(item < items[child]))
            break;
        items[at] = items[child];
        at = child;
    }
    items[at] = item;
}

template <class T> void heap_sort(std::vector<T> &items)
{
    long count = items.size();
    for (long start = count / 2 - 1; start >= 0; start--)
        sink(items, start, count);
    for (long last = count - 1; last > 0; last--) {
        std::swap(items[0], items[last]);
        sink(items, 0, last);
    }
}

struct Fraction {
    long above, below;
    bool operator<(const Fraction &other) const
    {
        return above * other.below < other.above * below;
    }
};

struct Date {
    long year, month, day;
    bool operator<(const Date &other) const
    {
        return std::tie(year, month, day) < std::tie(other.year, other.month, other.day);
    }
};

long seed = 1;

long random_below(long limit)
{
    seed = seed * 48271 % 2147483647;
    return seed % limit;
}

} // namespace

int main()
{
    constexpr long count = 10'000;
    std::vector<Fraction> fractions(count);
    std::vector<Date> dates(count);
    long total = 0;
    for (int round = 0; round < 80; round++) {
        for (long i = 0; i < count; i++) {
            fractions[i] = {random_below(10'000), 1 + random_below(10'000)};
            dates[i] = {1900 + random_below(100), 1 + random_below(12), 1 + random_below(28)};
        }
        heap_sort(fractions);
        heap_sort(dates);
        assert(std::is_sorted(fractions.begin(), fractions.end()));
        assert(std::is_sorted(dates.begin(), dates.end()));
        total += fractions[count / 2].above + dates[count / 2].day;
    }
    std::printf("%ld\n", total);
}
