// Closures: pipelines of generic stages that push values to one another, made afresh each round.
#include <cstdio>
#include <functional>

namespace
{

template <class T> using Sink = std::function<void(T)>;
template <class T> using Flow = std::function<void(const Sink<T> &)>;

Flow<long> range(long first, long last)
{
    return [=](const Sink<long> &emit) {
        for (long i = first; i <= last; i++)
            emit(i);
    };
}

template <class B, class A, class Change> Flow<B> map(Flow<A> flow, Change change)
{
    return [=](const Sink<B> &emit) { flow([&](A item) { emit(change(item)); }); };
}

template <class T, class Keep> Flow<T> filter(Flow<T> flow, Keep keep)
{
    return [=](const Sink<T> &emit) {
        flow([&](T item) {
            if (keep(item))
                emit(item);
        });
    };
}

template <class B, class A, class Expand> Flow<B> flat_map(Flow<A> flow, Expand expand)
{
    return [=](const Sink<B> &emit) { flow([&](A item) { expand(item)(emit); }); };
}

template <class T, class R, class Combine> R fold(const Flow<T> &flow, R result, Combine combine)
{
    flow([&](T item) { result = combine(result, item); });
    return result;
}

Flow<long> multiples(long n)
{
    return map<long>(range(1, 20 + n % 40), [=](long k) { return k * n; });
}

} // namespace

int main()
{
    long total = 0;
    for (long round = 1; round <= 800; round++) {
        auto products = flat_map<long>(range(round, round + 999), multiples);
        auto chosen = filter(products, [=](long n) { return (n + round) % 3 != 0; });
        auto squares = map<long>(chosen, [](long n) { return n * n % 1009; });
        total = fold(squares, total, [](long sum, long n) { return sum + n; });
    }
    std::printf("%ld\n", total);
}
