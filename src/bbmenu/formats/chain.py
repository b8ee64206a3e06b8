"""A drand chain's info in a stored spec."""

from bbmenu.codec.fields import Fields
from bbmenu.formats.protocol import hex_field
from bbmenu.menus.chain import KEY_BYTES, Chain
from bbmenu.menus.protocol import LAST_SECOND


def read_chain(fields: Fields) -> Chain:
    fields.require_only("hash", *Chain.__dataclass_fields__)
    chain = Chain(
        scheme=(scheme := fields.word("scheme", KEY_BYTES)),
        public_key=hex_field(fields, "public_key", KEY_BYTES[scheme], required=True),
        genesis_time=fields.count("genesis_time", 0, LAST_SECOND),
        period=fields.count("period", 1, 2**32 - 1),
        genesis_seed=hex_field(fields, "genesis_seed", 32),
        beacon_id=fields.optional(fields.text, "beacon_id"),
    )
    return chain.identified(hex_field(fields, "hash", 32), fields.place)
