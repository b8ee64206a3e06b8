"""Whether an Ed25519 key is one that only its owner can sign for."""

from bbmenu.model.errors import InputError


def require_sound_key(key: str) -> None:
    """The key must be a point (RFC 8032, 5.1.3) of more than order 8.

    The curve is y^2 - x^2 = 1 + d x^2 y^2. Orders 1, 2 and 4 have x y = 0, and 8 has x^2 = -y^2.
    """
    prime, y = 2**255 - 19, int.from_bytes(bytes.fromhex(key), "little") % 2**255
    x_squared = (y * y - 1) * pow(1 - 121665 * pow(121666, -1, prime) * y * y, -1, prime)
    on_curve = y < prime and pow(x_squared, (prime - 1) // 2, prime) == 1
    if not on_curve or y * (x_squared + y * y) % prime == 0:
        problem = "this is no usable Ed25519 key: it is no point, or one of small order."
        raise InputError("protocol.event.public_key", f"{problem} Copy the recorder's key again.")
