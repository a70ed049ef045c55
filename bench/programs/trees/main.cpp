// Short-lived allocation: trees that are built, mirrored, measured and dropped.
#include <cassert>
#include <cstdio>
#include <memory>

namespace
{

struct Tree {
    virtual ~Tree() = default;
    virtual std::unique_ptr<Tree> mirrored() const = 0;
    virtual long weight() const = 0;
};
using Branch = std::unique_ptr<Tree>;

struct Leaf : Tree {
    long label;
    explicit Leaf(long label) : label(label)
    {
    }
    Branch mirrored() const override
    {
        return std::make_unique<Leaf>(label + 1);
    }
    long weight() const override
    {
        return label;
    }
};

struct Fork : Tree {
    Branch left, right;
    Fork(Branch left, Branch right) : left(std::move(left)), right(std::move(right))
    {
    }
    Branch mirrored() const override
    {
        return std::make_unique<Fork>(right->mirrored(), left->mirrored());
    }
    long weight() const override
    {
        return left->weight() + right->weight();
    }
};

Branch grow(long depth, long label)
{
    if (depth == 0)
        return std::make_unique<Leaf>(label);
    return std::make_unique<Fork>(grow(depth - 1, 2 * label), grow(depth - 1, 2 * label + 1));
}

} // namespace

int main()
{
    long total = 0;
    for (long round = 1; round <= 1500; round++) {
        Branch tree = grow(4 + round % 10, 0);
        long leaves = tree->mirrored()->weight() - tree->weight();
        assert(tree->weight() == leaves * (leaves - 1) / 2);
        total += leaves;
    }
    std::printf("%ld\n", total);
}
