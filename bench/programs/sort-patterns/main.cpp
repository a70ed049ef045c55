// The standard stable sort on a million structs, with keys that are sorted or in patterns.
#include <algorithm>
#include <cassert>
#include <cstdio>
#include <vector>

namespace
{

struct Item {
    long key, serial;
    bool operator<(const Item &other) const
    {
        return key < other.key;
    }
};

constexpr long count = 1'000'000;

long ascending(long i)
{
    return i;
}
long descending(long i)
{
    return count - i;
}
long sawtooth(long i)
{
    return i % 1000;
}
long peak(long i)
{
    return i * (count - i);
}

// Sorts, checks order and stability, and gives the serial of the median.
long exercise(long (*key)(long))
{
    std::vector<Item> items(count);
    for (long i = 0; i < count; i++)
        items[i] = {key(i), i};
    std::stable_sort(items.begin(), items.end());
    for (long i = 1; i < count; i++) {
        const Item &a = items[i - 1], &b = items[i];
        assert(a < b || (a.key == b.key && a.serial < b.serial));
    }
    return items[count / 2].serial;
}

} // namespace

int main()
{
    std::printf("%ld\n",
                exercise(ascending) + exercise(descending) + exercise(sawtooth) + exercise(peak));
}
