// The twin of pieces/network.ts, written from the equations of Starling's units.
import("stdfaust.lib");
N = 16;

share(hz) = 1 - exp(-2 * ma.PI * hz / ma.SR);
average(hz) = *(share(hz)) : + ~ *(1 - share(hz));
level(hz, x) = sqrt(average(hz, x * x));
envelope(seconds, x) = max(abs(x)) ~ *(pow(0.001, 1 / (seconds * ma.SR)));

held(seconds, x) = (step ~ (_, _)) : (_, !)
with {
  step(peak, age) = select2(renew, peak, x), select2(renew, age + 1, 0)
  with { renew = (x >= peak) | (age >= seconds * ma.SR); };
};
limit(x) = late / max(1, max(abs(late), abs(x) : held(0.1) : average(500) : envelope(1)))
with { late = x @ 96; };

// A trapezoidal one-pole, with the same rational tangent as Starling's so that neither calls out for it.
lowpass(f, x) = (step ~ _) : (!, _)
with {
  w = min(f / ma.SR, 0.499) * ma.PI;
  q = w * w;
  above = w * (135135 + q * (-17325 + q * (378 - q)));
  below = 135135 + q * (-62370 + q * (3150 - 28 * q));
  step(s) = s + 2 * v, s + v with { v = (x - s) * above / (above + below); };
};
bright(hz, x) = (step ~ _) <: * : *(24000)
with {
  step(root) = min(1, max(0, root + push))
  with {
    low = lowpass(root * root * 24000, x);
    whole = level(hz, x);
    sounding = envelope(0.2, x) > whole * 0.05;
    push = sounding * (level(hz, x - low) - level(hz, low)) / max(whole, 1e-30) * hz / ma.SR;
  };
};

turn(c, x) = +(c * x - x'') ~ (mem : *(c));
real = turn(0.16177741706363166) : turn(0.7330669013033557) : turn(0.9453630196680628) : turn(0.99060051416704);
imaginary = turn(0.479441116082962) : turn(0.8762435898950486) : turn(0.9766029691687166) : turn(0.9974994041220337) : mem;

// And the same polynomial for sin(2 pi p), with p within a half of 0.
sine(p) = p * (0.25 - q) * (3.0274994543530003 - q * 3.148434233619896)
  * (quadratic(1.2248357655035504, 0.3809767550280985) * quadratic(0.5242570793512816, 4.138022677109967))
with {
  q = p * p;
  quadratic(centre, least) = (q - centre) * (q - centre) + least;
};
fshift(f, x) = real(x) * sine(0.25 - abs(phase)) - imaginary(x) * sine(phase)
with {
  centred(p) = p - (p > 0.5) + (p < -0.5);
  phase = (+(f / ma.SR) : centred) ~ _ : mem;
};

line(i, x) = fshift((1000 - bright(1, y)) / 2000, y * (1 - level(1, y) * 0.2))
with { y = limit((x * 1.05 + (1 - 1') * 0.2) @ (401 + i * 173)); };

process = par(i, N, line(i)) ~ (ro.hadamard(N) : par(i, N, /(sqrt(N)))) :> /(N);
