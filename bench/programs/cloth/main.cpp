// Small values of doubles that are kept in fields: a cloth of springs, hung by its corners.
#include <cstdio>
#include <memory>
#include <vector>

namespace
{

struct Vector {
    double x, y, z;
    Vector operator+(Vector b) const
    {
        return {x + b.x, y + b.y, z + b.z};
    }
    Vector operator-(Vector b) const
    {
        return {x - b.x, y - b.y, z - b.z};
    }
    Vector operator*(double k) const
    {
        return {x * k, y * k, z * k};
    }
    double dot(Vector b) const
    {
        return x * b.x + y * b.y + z * b.z;
    }
};

constexpr int side = 30;
constexpr Vector gravity{0, 0, -0.1};

struct Knot {
    Vector at;
    explicit Knot(Vector at) : at(at)
    {
    }
    virtual ~Knot() = default;
    virtual void pull(const Vector &)
    {
    }
    virtual void advance(double)
    {
    }
};

struct FreeKnot : Knot {
    Vector speed{}, force = gravity;
    using Knot::Knot;
    void pull(const Vector &extra) override
    {
        force = force + extra;
    }
    void advance(double time) override
    {
        speed = (speed + force * time) * 0.995;
        at = at + speed * time;
        force = gravity;
    }
};

struct Spring {
    Knot &first, &second;
    void act() const
    {
        Vector span = second.at - first.at;
        double square = span.dot(span);
        Vector force = span * (60 * (square - 1) / (square + 1));
        first.pull(force);
        second.pull(force * -1);
    }
};

std::unique_ptr<Knot> knot_at(int row, int column)
{
    Vector at{double(row), double(column), 0};
    if (row % (side - 1) == 0 && column % (side - 1) == 0)
        return std::make_unique<Knot>(at);
    return std::make_unique<FreeKnot>(at);
}

} // namespace

int main()
{
    std::vector<std::unique_ptr<Knot>> knots;
    for (int i = 0; i < side * side; i++)
        knots.push_back(knot_at(i / side, i % side));
    std::vector<Spring> springs;
    for (int i = 0; i < side * (side - 1); i++) {
        int across = i / (side - 1) * side + i % (side - 1);
        springs.push_back({*knots[i], *knots[i + side]});
        springs.push_back({*knots[across], *knots[across + 1]});
    }
    for (int step = 0; step < 8000; step++) {
        for (const Spring &spring : springs)
            spring.act();
        for (auto &knot : knots)
            knot->advance(0.02);
    }
    double sag = 0;
    for (auto &knot : knots)
        sag -= knot->at.z;
    std::printf("%ld\n", long(sag));
}
