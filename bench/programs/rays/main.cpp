// Small values of doubles that are mostly temporaries: a ray tracer with shadows and reflections.
#include <cmath>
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
    Vector unit() const
    {
        return *this * (1 / std::sqrt(dot(*this)));
    }
};

struct Surface {
    virtual ~Surface() = default;
    // How far along the ray it is met; not positive if it is not.
    virtual double distance(const Vector &origin, const Vector &direction) const = 0;
    virtual Vector normal(const Vector &point) const = 0;
};

struct Sphere : Surface {
    Vector centre;
    double radius;
    Sphere(Vector centre, double radius) : centre(centre), radius(radius)
    {
    }

    double distance(const Vector &origin, const Vector &direction) const override
    {
        Vector offset = centre - origin;
        double along = offset.dot(direction);
        double square = along * along - offset.dot(offset) + radius * radius;
        return square < 0 ? 0 : along - std::sqrt(square);
    }

    Vector normal(const Vector &point) const override
    {
        return (point - centre).unit();
    }
};

struct Plane : Surface {
    Vector up;
    double height;
    Plane(Vector up, double height) : up(up), height(height)
    {
    }
    double distance(const Vector &origin, const Vector &direction) const override
    {
        return (height - origin.dot(up)) / direction.dot(up);
    }
    Vector normal(const Vector &) const override
    {
        return up;
    }
};

constexpr int side = 1300;
constexpr double near = 1e-6, far = 1e6;
const Vector sun = Vector{-1, 3, -2}.unit();
std::vector<std::unique_ptr<Surface>> scene;

bool is_shaded(const Vector &point)
{
    for (auto &surface : scene)
        if (surface->distance(point, sun) > near)
            return true;
    return false;
}

double brightness(const Vector &origin, const Vector &direction, int bounces)
{
    const Surface *nearest = nullptr;
    double least = far;
    for (auto &surface : scene) {
        double distance = surface->distance(origin, direction);
        if (distance > near && distance < least) {
            nearest = surface.get();
            least = distance;
        }
    }
    if (!nearest)
        return 0.25;
    Vector point = origin + direction * least;
    Vector normal = nearest->normal(point);
    double facing = normal.dot(sun);
    double lit = facing > 0 && !is_shaded(point) ? facing : 0;
    if (bounces == 0)
        return lit;
    Vector reflected = direction - normal * (2 * normal.dot(direction));
    return 0.5 * (lit + brightness(point, reflected, bounces - 1));
}

} // namespace

int main()
{
    for (int i = 0; i < 9; i++)
        scene.push_back(
            std::make_unique<Sphere>(Vector{i % 3 * 2 - 2.0, i / 3 * 2 - 1.0, 5.0 + i % 2}, 0.9));
    scene.push_back(std::make_unique<Plane>(Vector{0, 1, 0}, -2));
    Vector eye{0, 0.5, 0};
    long total = 0;
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++) {
            Vector aim{double(column - side / 2), double(row - side / 2), side};
            total += long(255 * brightness(eye, aim.unit(), 4));
        }
    std::printf("%ld\n", total);
}
