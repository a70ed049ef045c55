// Recursive virtual calls to seven classes: evaluating a random formula.
#include <algorithm>
#include <cstdio>
#include <memory>
#include <vector>

namespace
{

using Variables = std::vector<long>;

struct Formula {
    virtual ~Formula() = default;
    virtual long value(const Variables &variables) const = 0;
    virtual long size() const
    {
        return 1;
    }
};
using Part = std::unique_ptr<Formula>;

struct Constant : Formula {
    long number;
    explicit Constant(long number) : number(number)
    {
    }
    long value(const Variables &) const override
    {
        return number;
    }
};

struct Variable : Formula {
    long index;
    explicit Variable(long index) : index(index)
    {
    }
    long value(const Variables &variables) const override
    {
        return variables[index];
    }
};

struct Negation : Formula {
    Part operand;
    explicit Negation(Part operand) : operand(std::move(operand))
    {
    }
    long value(const Variables &variables) const override
    {
        return -operand->value(variables);
    }
    long size() const override
    {
        return 1 + operand->size();
    }
};

struct Binary : Formula {
    Part left, right;
    Binary(Part left, Part right) : left(std::move(left)), right(std::move(right))
    {
    }
    long size() const override
    {
        return 1 + left->size() + right->size();
    }
};

struct Sum : Binary {
    using Binary::Binary;
    long value(const Variables &variables) const override
    {
        return left->value(variables) + right->value(variables);
    }
};

struct Product : Binary {
    using Binary::Binary;
    long value(const Variables &variables) const override
    {
        return left->value(variables) * right->value(variables) % 10007;
    }
};

struct Larger : Binary {
    using Binary::Binary;
    long value(const Variables &variables) const override
    {
        return std::max(left->value(variables), right->value(variables));
    }
};

struct Choice : Formula {
    Part test, even, odd;
    Choice(Part test, Part even, Part odd)
        : test(std::move(test)), even(std::move(even)), odd(std::move(odd))
    {
    }
    long value(const Variables &variables) const override
    {
        return test->value(variables) % 2 == 0 ? even->value(variables) : odd->value(variables);
    }
    long size() const override
    {
        return 1 + test->size() + even->size() + odd->size();
    }
};

long seed = 1;

long random_below(long limit)
{
    seed = seed * 48271 % 2147483647;
    return seed % limit;
}

Part grow(int depth)
{
    if (depth == 0) {
        if (random_below(3) == 0)
            return std::make_unique<Constant>(random_below(100));
        return std::make_unique<Variable>(random_below(8));
    }
    long kind = random_below(8);
    Part first = grow(depth - 1);
    if (kind == 0)
        return std::make_unique<Negation>(std::move(first));
    Part second = grow(depth - 1);
    if (kind <= 3)
        return std::make_unique<Sum>(std::move(first), std::move(second));
    if (kind <= 5)
        return std::make_unique<Product>(std::move(first), std::move(second));
    if (kind == 6)
        return std::make_unique<Larger>(std::move(first), std::move(second));
    return std::make_unique<Choice>(std::move(first), std::move(second), grow(depth - 1));
}

} // namespace

int main()
{
    Part formula = grow(10);
    Variables variables(8);
    long total = 0;
    for (long round = 1; round <= 60'000; round++) {
        variables[round % 8] = random_below(1000);
        total += formula->value(variables);
    }
    std::printf("%ld %ld\n", formula->size(), total);
}
