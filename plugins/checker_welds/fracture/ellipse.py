"""A flaw as an elliptical crack, and its stress intensity at two points.

Point A is the deepest, or for an embedded flaw the nearest to the surface. Point C is at the ends.
"""

from typing import NamedTuple

from checker.sdk import Calc, Term, cos, maximum, minimum, mm, pi, sqrt, where
from checker_welds.flaw import NO_LIGAMENT

TOUCHING = NO_LIGAMENT * mm


class Wall(NamedTuple):
    """What surrounds the flaw. A width or a radius is read only where its flag holds."""

    thickness: Term
    at_toe: Term
    has_plate_width: Term
    plate_width: Term
    has_cap_width: Term
    cap_width: Term
    cylinder: Term
    axial: Term
    inner_radius: Term
    envelope: Term


class Ellipse(NamedTuple):
    """The semi-axes a, through the wall, and c, along the weld. A surface flaw is half an ellipse."""

    embedded: Term
    a: Term
    c: Term
    ligament: Term


class Point(NamedTuple):
    """K at a point of the crack's front: for a unit stress, and the factors on membrane and bending stress."""

    name: str
    unit_intensity: Term
    membrane_factor: Term
    bending_factor: Term
    open_to_pressure: Term

    def intensity(self, membrane: Term, bending: Term, pressure: Term) -> Term:
        """Either face may be the bore, so the pressure acts inside any surface crack."""
        stress = self.membrane_factor * membrane + self.bending_factor * bending
        return self.unit_intensity * where(self.open_to_pressure & (pressure > 0), stress + pressure, stress)


class Front(NamedTuple):
    """What follows from a crack's shape alone. `bulging` is M_s, for an axial crack in a cylinder."""

    points: tuple[Point, Point]
    aspect: Term
    bulging: Term
    shell_factor: Term


def idealised(calc: Calc, height: Term, length: Term, ligament: Term, far_ligament: Term, envelope: Term) -> Ellipse:
    """An embedded flaw that lies within half its height of a face is recharacterised as a surface flaw.

    With `envelope`, that crack grows steadily with the flaw: a lost ligament never makes it shorter or shallower.
    """
    surface = ligament <= TOUCHING
    shallow = calc.let("recharacterised", "", ~surface & (ligament < height / 2))
    embedded = calc.let("embedded", "", ~surface & ~shallow)
    plain = where(shallow, height + ligament, height)
    bounding = maximum(
        where(far_ligament < height / 2, 1.25 * height, height + minimum(ligament, height / 4)), 0.5 * mm
    )
    a = calc.let("crack_depth", "a", where(embedded, height / 2, where(envelope, bounding, plain)))
    lengthened = where(envelope, ~embedded, shallow)
    c = calc.let("half_length", "c", maximum(where(lengthened, length + a, length) / 2, a))
    return Ellipse(embedded, a, c, calc.let("assessed_ligament", "p", where(embedded, ligament, 0), unit="mm"))


def height_of(crack: Ellipse) -> Term:
    return where(crack.embedded, 2 * crack.a, crack.a)


def size_limits(wall: Wall, crack: Ellipse, aspect: Term) -> list[tuple[Term, str, Term]]:
    """The limits of validity that a growing flaw can reach: each condition, its reason, and when it applies."""
    return [
        (2 * crack.c <= wall.plate_width / 2, "the flaw may span half the plate's width at most", wall.has_plate_width),
        (
            crack.a / wall.thickness <= minimum(0.8, 0.75 + 1.25 * aspect),
            "a surface flaw may reach 0.8 of the wall at most, and a very long one 0.75",
            ~crack.embedded,
        ),
    ]


def front_of(calc: Calc, wall: Wall, crack: Ellipse) -> Front:
    aspect = calc.let("aspect_ratio", "r", where(crack.c > 0, crack.a / crack.c, 1))
    t, height = wall.thickness, height_of(crack)
    folias = calc.let("through_wall_bulging", "M_t", sqrt(1 + 1.6 * crack.c**2 / (wall.inner_radius * t)))
    bulging = calc.let("bulging", "M_s", (1 - height / t / folias) / (1 - height / t))
    curved = where(wall.axial, sqrt(bulging), 1 + height / (2 * (wall.inner_radius + t)))
    factor = calc.let("curvature_factor", "M", curved)
    return Front(_points(calc, wall, crack, aspect, factor), aspect, bulging, where(wall.cylinder, factor, 1))


def _points(calc: Calc, wall: Wall, crack: Ellipse, r: Term, curvature_factor: Term) -> tuple[Point, Point]:
    """Newman and Raju's solutions for a plate, at A and at C."""
    embedded, a, c, p = crack
    t, ref = wall.thickness, "Newman-Raju"
    x = calc.let("relative_depth", "x", a / where(embedded, a + p, t))
    shape = calc.let("shape_factor", "Q", 1 + 1.464 * r**1.65, ref=ref)
    finite = calc.let("width_factor", "f_w", sqrt(1 / cos(pi * c * sqrt(x) / wall.plate_width)), ref=ref)

    def in_its_wall(plain: Term) -> Term:
        return where(wall.cylinder, curvature_factor * plain, where(wall.has_plate_width, finite * plain, plain))

    base = calc.let("base_intensity", "k_0", in_its_wall(sqrt(pi * a / shape)), unit="m^0.5")

    root, power = sqrt(r), r**1.5
    first = calc.let("first_coefficient", "M_1", where(embedded, 1, 1.13 - 0.09 * r), ref=ref)
    second = calc.let("second_coefficient", "M_2", where(embedded, 0.05 / (0.11 + power), 0.89 / (0.2 + r) - 0.54))
    third = calc.let(
        "third_coefficient", "M_3", where(embedded, 0.29 / (0.23 + power), 0.5 - 1 / (0.65 + r) + 14 * (1 - r) ** 24)
    )
    squared = x**2
    at_a = calc.let("unit_intensity_at_A", "k_A", base * (first + second * squared + third * x**4), unit="m^0.5")
    ends = where(embedded, at_a, at_a * (1.1 + 0.35 * squared)) * root
    # The ends of the worst shape that the flaw's box may hold: a longer crack has less K there.
    worst_ends = in_its_wall(sqrt(pi * a)) * (0.75 + 0.6 * squared)
    at_c = calc.let("unit_intensity_at_C", "k_C", where(wall.envelope & ~embedded, worst_ends, ends), unit="m^0.5")

    at_edge = 1 - 2 * p / t
    curvature = calc.let("bending_coefficient", "G", 0.55 - 1.05 * r**0.75 + 0.47 * power, ref=ref)
    bending_a = calc.let(
        "bending_share_at_A", "H_A", where(embedded, at_edge, abs(1 - (1.22 + 0.12 * r) * x + curvature * squared))
    )
    bending_c = calc.let("bending_share_at_C", "H_C", where(embedded, at_edge, 1 - (0.34 + 0.11 * r) * x))

    magnified = calc.let("magnified_by_toe", "", ~embedded & wall.at_toe & (a > 0))
    v = calc.let("relative_cap_width", "v", wall.cap_width / t)
    u = calc.let("bounded_cap_width", "u", where(wall.has_cap_width, minimum(v, 1), 1))
    points = []
    for name, unit_intensity, share, depth in (
        ("A", at_a, bending_a, a),
        ("C", at_c, bending_c, minimum(a, 0.15 * mm)),
    ):
        z = calc.let(f"depth_below_toe_at_{name}", f"z_{name}", depth / t)
        on_membrane, on_bending = _toe_factors(z, v, u, wall.has_cap_width)
        membrane = calc.let(f"membrane_toe_factor_at_{name}", f"M_m{name}", where(magnified, on_membrane, 1))
        bending = calc.let(f"bending_toe_factor_at_{name}", f"M_b{name}", where(magnified, on_bending, 1))
        q = calc.let(f"toe_ratio_at_{name}", f"q_{name}", where(wall.has_cap_width, wall.cap_width, 2 * t) / depth)
        bound = where(magnified, maximum(1, 0.55 * q**0.31, 0.83 * q**0.16), 1)
        both = calc.let(f"toe_factor_at_{name}", f"M_k{name}", bound)
        membrane, bending = (where(wall.envelope, both, plain) for plain in (membrane, bending * share))
        points.append(Point(name, unit_intensity, membrane, bending, ~embedded))
    return points[0], points[1]


def _toe_factors(z: Term, v: Term, u: Term, has_cap_width: Term) -> tuple[Term, Term]:
    close = z**-0.31
    narrow = where(z <= 0.05 * v**0.55, 0.51 * v**0.27 * close, 0.83 * z ** (-0.15 * v**0.46))
    wide = where(z <= 0.073, 0.615 * close, 0.83 * z**-0.2)
    bending = where(z <= 0.03 * u**0.55, 0.45 * u**0.21 * close, 0.68 * z ** (-0.19 * u**0.21))
    return maximum(where(has_cap_width & (v <= 2), narrow, wide), 1), maximum(bending, 1)
