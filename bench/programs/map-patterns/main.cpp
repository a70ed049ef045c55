// The standard hash map with a million keys, in patterns that defeat weak hashes.
#include <cassert>
#include <cstdio>
#include <unordered_map>

namespace
{

constexpr long count = 1'000'000;

long ascending(long i)
{
    return i;
}
long high_bits(long i)
{
    return i << 32;
}

// Adds every key, looks for each and for as many that are absent, and removes half.
long exercise(long (*key)(long))
{
    std::unordered_map<long, long> map;
    for (long i = 1; i <= count; i++)
        map[key(i)] = i;
    long total = 0;
    for (long i = 1; i <= 2 * count; i++)
        if (auto found = map.find(key(i)); found != map.end())
            total += found->second;
    for (long i = 1; i <= count; i += 2)
        map.erase(key(i));
    assert(total == count * (count + 1) / 2 && map.size() == count / 2);
    return total;
}

} // namespace

int main()
{
    std::printf("%ld\n", exercise(ascending) + exercise(high_bits));
}
