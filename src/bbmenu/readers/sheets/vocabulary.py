"""The words by which a column's job is known. This is data, and `columns` applies it.

A pattern must match a whole header, in lower case and without accents, spaces or punctuation.
A set holds single words, any of which may stand in a longer header such as a form's question.
Where a word is missing, the reader warns of its guess, or asks.
But a figure under an unknown label can pass for a member's bid, so add such labels as they are met.
"""

_ID = "(?:id|no|nr|num|number|code)"
_PARTY = (
    "agent|buyer|vendor|contractor|company|firm|supplier|tenderer|player|participant|member|user|"
    "person|team"
)
_PERSON = (
    "(?:room|house|flat)mate|tenant|resident|student|voter|heir|employee|"
    "bieter(?:in)?|teilnehmer(?:in)?|mieter(?:in)?|mitbewohner(?:in)?|mitglied|erbe|"
    "(?:co)?locataire|membre|heritier|inquilino|coinquilino|miembro|postor|offerente|huurder|"
    "bewoner|applicant|owner|household|propietario|osoba|(?:co)?proprietaire|family|familie|familj"
)
_NAME = (
    "(?:your|ihr|dein)?(?:full)?name|who|wer|wie|qui|quien|vem|(?:votre|ton)?nom|(?:tu|su)?nombre|(?:seu)?nome(?:completo)?|naam|"
    "navn|namn|imie|\u0438\u043c\u044f|"
    "\u540d\u524d|\u6c0f\u540d|\u59d3\u540d"
)
_FOREIGN_BID = (
    "gebot|angebot|betrag|preis|offre|enchere|montant|prix|oferta|puja|importe|precio|offerta|"
    "importo|prezzo|preco|valor|bod|bedrag|prijs|lance|"
    "\u5165\u672d\u984d|\u91d1\u984d|\u51fa\u4ef7"
)

# For each role, its usual headers. An earlier pattern wins.
USUAL = {
    "auction": (
        "auction(?:id)?",
        f"auction(?:{_ID}|name|title)",
        f"(?:lot|sale|tender|contract|project|job|listing|stall){_ID}?",
        f"item{_ID}?|(?:lot|sale|tender|contract|project|job|item)(?:name|title)",
    ),
    "bidder": (
        "bidder(?:id)?",
        "bidders?name|nameof(?:the)?bidder",
        f"bidder{_ID}",
        f"(?:{_PARTY})(?:name|{_ID})?",
        _NAME,
        f"(?:{_PERSON})s?(?:name)?",
        "(?:your)?email(?:address)?",
    ),
    "bid": (
        "bid",
        "amount",
        "(?:your|actual|total|sealed)?(?:bid|offer)(?:amount|amt|price|value|total)?|"
        "amount(?:of)?bid",
        "price|(?:your)?(?:value|cost)|quote",
        _FOREIGN_BID,
    ),
}
BID_WORDS = {
    *("bid", "bids", "offer", "amount", "pay", "worth", "price", "much", "wtp", "pledge"),
    *_FOREIGN_BID.split("|"),
}

UNIT_WORDS = {
    *("unit", "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"),
    *("ninth", "tenth"),
}

FIRST_NAME = "(?:your)?(?:first|given|fore)name|first|vorname|prenom|voornaam|fornamn|fornavn"
LAST_NAME = (
    "(?:your)?(?:last|sur|family)name|last|nachname|familienname|nomdefamille|apellidos?|"
    "cognome|sobrenome|achternaam|efternamn|etternavn|nazwisko"
)
NAME = _NAME
PART_OF_A_NAME = f"(?:votre|ton|dein|ihr|je|uw|tu|su)?(?:{FIRST_NAME}|{LAST_NAME})"

# What members bid for. Such a header stands over the names of rooms, and not of people.
THING = (
    "(?:room|bedroom|item|option|choice|plan|slot|space|desk|unit|heirloom|object|asset|zimmer|raum|"
    "gegenstand|chambre|piece|objet|habitacion|objeto|stanza|camera|quarto|kamer)s?"
    f"(?:name|{_ID})?"
)

TIME = (
    "timestamp|zeitstempel|horodateur|horodatage|marcatemporal|tijdstempel|carimbodedatahora|"
    "informazionicronologiche|\u30bf\u30a4\u30e0\u30b9\u30bf\u30f3\u30d5|datum|fecha|"
    "(?:submitted|created|received|updated|sent)(?:at|on)?|"
    "(?:bid|start|end|completion|submission|recorded|lastmodified)?(?:date|time|datetime)"
)

# The numbers under these headers count or identify something, and are never money.
NEVER_MONEY = (
    f"|n|{_ID}|(?:bid|row|serial|s|sl|sr|response|student|phone){_ID}|row|index|unnamed0|rank|year|"
    "month|phone|zip|postcode|age|score|session|round|period|group|winner|bids|bidders|"
    "progress|duration|telephone|telefon|telefono|mobile"
)
NOT_A_BID_WORDS = {"winning", "opening", "open", "starting", "reserve", "estimate", "increment"}

_SIZE = "size|area|flache|wohnflache|grosse|surface|superficie|metratura|oppervlakte"
_AREA_UNIT = "sqft|ft2|sqm|m2|qm|mq|kvm|quadratmeter"

# These say where a member lives, or describe a room. But a "Flat" may also be up for bids.
DESCRIPTION = (
    "(?:flat|apartment|apt|house|door|floor|room|wohnung|zimmer|etage|appartement|piso|interno|"
    "puerta|porte|apto)"
    f"{_ID}?|square(?:feet|met(?:er|re)s)|metriquadr(?:at)?i|metroscuadrados|metrescarres|"
    f"(?:{_SIZE})(?:in)?(?:{_AREA_UNIT})?|{_AREA_UNIT}"
)
# These tell who a member is, or how a form reached her. What they hold never changes a bid.
ABOUT_A_MEMBER = (
    "(?:your|home|postal|ip)?(?:address|city|town|department|dept|class|contact|phone)(?:number)?|"
    "adresse|direccion|indirizzo|ville|abteilung|(?:user)?language|distributionchannel|"
    "location(?:latitude|longitude)|recipient(?:email|(?:first|last)name)|externaldatareference"
)
# A header that ends so is over a member's number, a cheque's or the like.
REFERENCE = "(?:no|num|number|lp|\\w*(?:nr|nummer|\u756a\u53f7))$"
# A row or a column with one of these words may hold a figure to compare the bids with.
FIGURE_WORDS = {
    *("price", "prices", "cost", "value", "valuation", "insured", "appraised", "appraisal", "rent"),
    *("current", "budget", "reserve", "estimate", "winning", "highest", "lowest", "average", "bid"),
    *("bids", "bidders", "offers", "estimation"),
    *f"sq|{_SIZE}|{_AREA_UNIT}".split("|"),
    *("preis", "wert", "miete", "prix", "valeur", "loyer", "precio", "valor", "alquiler", "prezzo"),
}
# These mostly label a figure. But a room may be the "Moyenne", or the "Open plan".
ALSO_ITEM_WORDS = {"moyenne", "open"}
# A name with a word that ends so may label a price. Many languages join such words together.
PRICE_ENDING = (
    "pris|preis|prijs|gebot|cena|hinta|fiyati?|preco|pret|harga|minim[aoe]|"
    "\u0446\u0435\u043d\u0430|\u0446\u0456\u043d\u0430|\u4fa1\u683c|\u4ef7|\u4ef7\u683c|\u50f9"
)
# A row with one of these words may be the organiser's note on the auction.
TERMS_WORDS = {
    *("deadline", "due", "closes", "closing", "date", "updated", "units", "note", "notes"),
    *("winner", "tbc", "tbd", "vacant", "landlord", "available"),
    *("goal", "target", "fee", "deposit", "increment", "threshold"),
    *("frist", "stichtag", "echeance", "delai", "plazo", "scadenza", "prazo"),
}
# A name with these words may be a template's example. But so may a firm or a person be called.
PLACEHOLDER = (
    "example|sample|template|dummy|exemple|beispiel|ejemplo|esempio|exemplo|voorbeeld|"
    "(?:jane|john) doe|joe bloggs|muster(?:mann|frau)|your name|^test$"
)
DITTO = "^(?:ditto|dito|idem|same|same as above)$"
# These may label a figure that is worked out from the bids. But Max and Min are names too.
STATISTIC_WORDS = {
    "highest": {"max", "maximum", "highest", "top", "massimo", "maximo", "hochstgebot"},
    "lowest": {"min", "minimum", "lowest", "minimo"},
    "mean": {"average", "avg", "mean", "moyenne", "moy", "media", "mittel", "schnitt", "snitt"},
    "sum": {"total", "tot", "sum", "somma", "suma", "soma", "summa"},
}
_PERIOD = "period|week|wk|month|round|woche|kw|monat|semaine|mois|periode|semana|mes|settimana|mese"
PERIOD = f"(?:{_PERIOD}){_ID}?"
_OCCASION = f"{_PERIOD}|year|term|time|bid|offer|price|amount|{_FOREIGN_BID}"
# A header with these words, wherever they stand in it, is over the amounts of an earlier auction.
EARLIER = (
    f"(?:last|prev|previous|prior|old|earlier|letzte[rsn]?|alte[rs]?|ancienne|vorige?) "
    f"(?:{_OCCASION})s?|(?:{_OCCASION}) (?:last|previous|old|derniere?|precedente?|pasad[ao]|"
    "anterior|scors[ao])|vorwoche|vormonat|yesterday"
)
PRESENT = (
    f"(?:this|next|new|current|diese[rs]?|cette|ce|est[ae]|quest[ao]|deze)(?:{_PERIOD}|year|term|time)"
    "|new|now|today|neu|jetzt"
)
# These may be a bid if nothing else is, and otherwise are a limit or a sum.
LIMIT = "(?:max(?:imum)?|your|monthly)?(?:budget|presupuesto|limit|rent)"

QUANTITY_WORDS = {
    *("quantity", "qty", "wanted", "needed", "requested", "menge", "anzahl", "quantite"),
    *("cantidad", "quantita", "aantal"),
}
MAYBE_QUANTITY_WORDS = {"count", "many"}

NOTE_WORDS = {
    *("note", "notes", "comment", "comments", "remark", "remarks", "notiz", "bemerkung"),
    *("kommentar", "commentaire", "remarque", "nota", "notas", "comentario", "opmerking"),
    *("observacoes", "observaciones", "uwagi"),
}
SCALE = (
    "thousands?|millions?|billions?|lakhs?|crores?|tsd|tausend|mio|millionen|milliers|miles de|"
    "millones|migliaia|milioni|milhares|duizend(?:en)?|\u5343\u5186|\u4e07\u5186|\u4e07\u5143|"
    "\u5343\u5143|\ub9cc\uc6d0|\u0442\u044b\u0441|\u0442\u0438\u0441|\u043c\u043b\u043d|mln|tys|tkr|"
    "tis|ezer|ribu|juta"
)
CURRENCY = "currency(?:code)?|ccy|wahrung|devise|monnaie|moneda|divisa|valuta|moeda"
STATUS = "(?:bid)?(?:status|state)|statut|estado|stato|valid|active|finished|confirmed|gultig"

# Any of these, at the start of a word in a cell, may take a bid back.
TAKEN_BACK = (
    "retract|withdr[ae]w|cancel|void|invalid|reject|disqualif|revoke|rescind|deleted|disregard|"
    "non-? ?responsive|ausgeschlossen|"
    "ignore|spam|survey preview|no longer|storn|zuruckgezogen|widerruf|ungultig|annul|"
    "retir(?:ee?\\b|ad)|anulad|ritirat|ingetrokken|\u53d6\u6d88|\u64a4\u56de|\u8f9e\u9000"
)

YES = {"yes", "y", "true", "ja", "wahr", "oui", "vrai", "si", "sim", "verdadero", "vero"}
NO = {"no", "n", "nope", "false", "nein", "falsch", "non", "faux", "nao", "nee", "nej", "falso"}
_ASKING = "(?:areyou|doyou|willyou|iam|i)?(?:still)?(?:(?:want|wish)to)?"
# Under the first of these headers a no takes the bid back, and under the second a yes does.
TAKES_PART = (
    f"{_ASKING}(?:interested(?:inbidding)?|in|bidding|participat(?:e|ing)|tak(?:e|ing)part|"
    f"want(?:it|one|tobid)|opt(?:ed)?in|countmein)(?:{PRESENT})?|(?:keep|count|include)(?:my)?bid|"
    "(?:areyou|doyou)?still(?:interestedin|want).+|"
    "(?:noch)?(?:interessiert|interesse|dabei)|teilnahme|(?:toujours|encore)?interessee?|participe|"
    "(?:sigues|aun|todavia)?interesad[oa]|(?:ancora)?interessat[oa]|(?:nog)?geinteresseerd"
)
STAYS_OUT = f"{_ASKING}(?:opt(?:ed|ing)?out|drop(?:ped|ping)?out|notinterested|countmeout)"

# Right before a figure in a note, these words ask for it to be the bid.
NEW_AMOUNT = (
    "make (?:it|that|mine|my bid)|"
    "(?:change|raise|lower|update|correct) (?:it |that |my bid |bid )?to|"
    "(?:bid )?should (?:be|read)|i meant?|actually|correction|lieber|plutot|mejor"
)
