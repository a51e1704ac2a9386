"""Tension of a screw from the torque on its nut.

The torque drives the nut up the thread, which is an inclined plane wound at the mean radius, and overcomes friction on
the nut's face, which is a ring under even pressure. Friction is Coulomb's, the nut is being tightened, and the helix
and friction angles add to less than a right angle.
"""

from sympy import atan, cos, integrate, pi, sin, tan, trigsimp

from slipstick import Derivation, solve_one

model = Derivation(__doc__)
Q = model.symbol("Q", "N", "tension of the screw")
M = model.symbol("M", "N*m", "torque on the nut")
r_thread = model.symbol("r_thread", "m", "mean radius of the thread")
lead = model.symbol("lead", "m", "advance in one turn")
phi = model.symbol("phi", "rad", "helix angle")
rho = model.symbol("rho", "rad", "friction angle of the thread", domain="nonnegative")
alpha = model.symbol("alpha", "rad", "angle between the thread's flanks", domain="nonnegative")
f = model.symbol("f", "1", "coefficient of friction", domain="nonnegative")
r_outer = model.symbol("r_outer", "m", "outer radius of the nut's face")
r_inner = model.symbol("r_inner", "m", "inner radius of the nut's face", domain="nonnegative")
r = model.symbol("r", "m", "distance from the axis")
N = model.symbol("N", "N", "normal force on the thread")

model.result("helix_angle", "rad", "One turn, unrolled, is an inclined plane", atan(lead / (2 * pi * r_thread)))
wedged = model.step(
    "A leaning flank is pressed harder (the helix is shallow)", solve_one(N * cos(alpha / 2) - Q, N), "N"
)
model.result("thread_friction", "1", "So tan ρ, the friction for each unit of load, is", f * wedged / Q)

friction = model.premise("Friction acts down the plane", N * tan(rho), name="F")
carried = model.premise("Along the axis the plane carries the tension", N * cos(phi) - friction * sin(phi), name="Q")
push = model.premise("Round the axis the nut must be pushed with", N * sin(phi) + friction * cos(phi), name="H")
push, carried = (trigsimp((force * cos(rho)).expand()) for force in (push, carried))
ratio = model.step("Times cos ρ, they are a sine and a cosine of one sum. Divide", trigsimp(push / carried), name="H_Q")
thread = model.result("thread_torque", "N*m", "The push acts at the mean radius", Q * ratio * r_thread)

face_span = (r, r_inner, r_outer)
pressure = model.premise("The face is pressed evenly", Q / integrate(2 * pi * r, face_span), name="p")
rubbing = (f * pressure * integrate(r * 2 * pi * r, face_span)).factor()
face = model.result("face_torque", "N*m", "Sum the moments of friction over the rings of the face", rubbing)

lever = model.result("lever", "m", "The whole torque for each unit of tension", thread / Q + face / Q)
model.result("tension", "N", "The tension that a torque M gives", M / lever)
