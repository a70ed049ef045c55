// Polymorphic sends: five classes of shape, mixed at random in one vector.
#include <cstdio>
#include <memory>
#include <vector>

namespace
{

struct Shape {
    long x, y;
    Shape(long x, long y) : x(x), y(y)
    {
    }
    virtual ~Shape() = default;
    virtual long area() const = 0;
    virtual bool covers(long px, long py) const = 0;
    void move(long dx, long dy)
    {
        x += dx;
        y += dy;
    }
};

struct Box : Shape {
    long width, height;
    Box(long x, long y, long width, long height) : Shape(x, y), width(width), height(height)
    {
    }
    long area() const override
    {
        return width * height;
    }
    bool covers(long px, long py) const override
    {
        return px >= x && px < x + width && py >= y && py < y + height;
    }
};

struct Disc : Shape {
    long radius;
    Disc(long x, long y, long radius) : Shape(x, y), radius(radius)
    {
    }
    long area() const override
    {
        return 355 * radius * radius / 113;
    }
    bool covers(long px, long py) const override
    {
        return (px - x) * (px - x) + (py - y) * (py - y) <= radius * radius;
    }
};

struct Ring : Disc {
    long hole;
    Ring(long x, long y, long radius, long hole) : Disc(x, y, radius), hole(hole)
    {
    }
    long area() const override
    {
        return Disc::area() - 355 * hole * hole / 113;
    }
    bool covers(long px, long py) const override
    {
        return Disc::covers(px, py) && (px - x) * (px - x) + (py - y) * (py - y) > hole * hole;
    }
};

struct Wedge : Shape {
    long side;
    Wedge(long x, long y, long side) : Shape(x, y), side(side)
    {
    }
    long area() const override
    {
        return side * side / 2;
    }
    bool covers(long px, long py) const override
    {
        return px >= x && py >= y && px - x + py - y < side;
    }
};

struct Dot : Shape {
    using Shape::Shape;
    long area() const override
    {
        return 1;
    }
    bool covers(long px, long py) const override
    {
        return px == x && py == y;
    }
};

long seed = 1;

long random_below(long limit)
{
    seed = seed * 48271 % 2147483647;
    return seed % limit;
}

std::unique_ptr<Shape> random_shape()
{
    long x = random_below(200), y = random_below(200), size = 10 + random_below(60);
    switch (random_below(5)) {
    case 0:
        return std::make_unique<Box>(x, y, size, 80 - size);
    case 1:
        return std::make_unique<Disc>(x, y, size);
    case 2:
        return std::make_unique<Ring>(x, y, size, size / 2);
    case 3:
        return std::make_unique<Wedge>(x, y, size);
    default:
        return std::make_unique<Dot>(x, y);
    }
}

} // namespace

int main()
{
    std::vector<std::unique_ptr<Shape>> shapes(1000);
    for (auto &shape : shapes)
        shape = random_shape();
    long total = 0;
    for (long round = 1; round <= 30'000; round++) {
        long px = random_below(200), py = random_below(200), step = round % 3 - 1;
        for (auto &shape : shapes) {
            shape->move(step, -step);
            if (shape->covers(px, py))
                total += shape->area();
        }
    }
    std::printf("%ld\n", total);
}
