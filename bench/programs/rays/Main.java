// Small objects of doubles that are mostly temporaries: a ray tracer with shadows and reflections.
public class Main {
    record Vector(double x, double y, double z) {
        Vector plus(Vector b) { return new Vector(x + b.x, y + b.y, z + b.z); }
        Vector minus(Vector b) { return new Vector(x - b.x, y - b.y, z - b.z); }
        Vector times(double k) { return new Vector(x * k, y * k, z * k); }
        double dot(Vector b) { return x * b.x + y * b.y + z * b.z; }
        Vector unit() { return times(1 / Math.sqrt(dot(this))); }
    }

    interface Surface {
        /** How far along the ray it is met; not positive if it is not. */
        double distance(Vector origin, Vector direction);
        Vector normal(Vector point);
    }

    record Sphere(Vector centre, double radius) implements Surface {
        public double distance(Vector origin, Vector direction) {
            Vector offset = centre.minus(origin);
            double along = offset.dot(direction);
            double square = along * along - offset.dot(offset) + radius * radius;
            return square < 0 ? 0 : along - Math.sqrt(square);
        }

        public Vector normal(Vector point) { return point.minus(centre).unit(); }
    }

    record Plane(Vector up, double height) implements Surface {
        public double distance(Vector origin, Vector direction) {
            return (height - origin.dot(up)) / direction.dot(up);
        }

        public Vector normal(Vector point) { return up; }
    }

    static final int SIDE = 1300;
    static final double NEAR = 1e-6, FAR = 1e6;
    static final Vector SUN = new Vector(-1, 3, -2).unit();
    static final Surface[] SCENE = new Surface[10];

    static boolean isShaded(Vector point) {
        for (Surface surface : SCENE)
            if (surface.distance(point, SUN) > NEAR) return true;
        return false;
    }

    static double brightness(Vector origin, Vector direction, int bounces) {
        Surface nearest = null;
        double least = FAR;
        for (Surface surface : SCENE) {
            double distance = surface.distance(origin, direction);
            if (distance > NEAR && distance < least) {
                nearest = surface;
                least = distance;
            }
        }
        if (nearest == null) return 0.25;
        Vector point = origin.plus(direction.times(least));
        Vector normal = nearest.normal(point);
        double facing = normal.dot(SUN);
        double lit = facing > 0 && !isShaded(point) ? facing : 0;
        if (bounces == 0) return lit;
        Vector reflected = direction.minus(normal.times(2 * normal.dot(direction)));
        return 0.5 * (lit + brightness(point, reflected, bounces - 1));
    }

    public static void main(String[] arguments) {
        for (int i = 0; i < 9; i++)
            SCENE[i] = new Sphere(new Vector(i % 3 * 2 - 2, i / 3 * 2 - 1, 5 + i % 2), 0.9);
        SCENE[9] = new Plane(new Vector(0, 1, 0), -2);
        Vector eye = new Vector(0, 0.5, 0);
        long total = 0;
        for (int row = 0; row < SIDE; row++)
            for (int column = 0; column < SIDE; column++) {
                Vector aim = new Vector(column - SIDE / 2, row - SIDE / 2, SIDE);
                total += (long) (255 * brightness(eye, aim.unit(), 4));
            }
        System.out.println(total);
    }
}
