"""Changes a small signed report one byte at a time, and sees that `verify` neither accepts it nor raises.

Nothing covers the last signature's own wrapping: its copies of the issuers' certificates, and the labels around a time
stamp. A change there may pass, if it changes nothing that was signed and `verify` claims no more than before.

`python tests/promises/each_byte.py [NAME ...]`. It takes many minutes, so it is no part of `make test`.
"""

import random
import re
import sys
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

from asn1crypto import cms

sys.path.insert(0, str(Path(__file__).parent.parent))
from checker.errors import InputError
from checker.signing import renew_pdf, sign_pdf, verify_pdf
from signing.lasting_kit import revocation_list, time_server
from signing.signing_kit import flipped, identity, report, time_authority

SAMPLE = 3000


def own_key():
    engineer = identity("Engineer")
    return sign_pdf(report(), engineer.key, role="prepared"), [engineer.pem]


def stamped(*, renewed=False):
    company = identity("Company", ca=True)
    with time_server(time_authority(issuer=company)) as url:
        pdf = sign_pdf(report(), identity("Employee", issuer=company).key, role="prepared", timestamp_url=url)
        if renewed:
            lists = [revocation_list(company)]
            pdf = renew_pdf(pdf, timestamp_url=url, trust=[company.pem], revocation_lists=lists).data
    return pdf, [company.pem]


REPORTS = {"own key": own_key, "authority and time stamp": stamped, "renewed": lambda: stamped(renewed=True)}


def unsigned_range(pdf):
    """The last signature itself. It covers every other byte."""
    return range(*map(int, re.findall(rb"/ByteRange *\[ *0 +([0-9]+) +([0-9]+)", pdf)[-1]))


def changed(pdf, place):
    """A signature's hexadecimal digit stays one, so that the change reaches the signature's own parser."""
    if place in unsigned_range(pdf)[1:-1]:
        return pdf[:place] + b"%X" % (int(chr(pdf[place]), 16) ^ 1) + pdf[place + 1 :]
    return flipped(pdf, place)


def signed_parts(pdf):
    """Of the last signature and its time stamp: the values, what they sign, and the keys' certificates."""
    gap = unsigned_range(pdf)
    envelopes, parts = [cms.ContentInfo.load(bytes.fromhex(pdf[gap[1] : gap[-1]].decode()))["content"]], []
    for envelope in envelopes:
        (signer,) = envelope["signer_infos"]
        envelopes += [each["values"][0]["content"] for each in signer["unsigned_attrs"] or ()]
        serial = signer["sid"].chosen["serial_number"].native
        parts += [each.contents for each in envelope["certificates"] if each.chosen.serial_number == serial]
        parts += [signer["signature"].contents, signer["signed_attrs"].contents]
        parts.append(envelope["encap_content_info"]["content"].contents)
    return [part.hex().upper().encode() for part in parts]


def outcome(pdf, place, trust, true):
    other = changed(pdf, place)
    try:
        found = verify_pdf(other, trust=trust)
    except InputError:
        return "refused"
    except Exception as error:
        return f"RAISED {error!r}"
    if not found.verified:
        return "failed"
    if place in unsigned_range(pdf) and all(part in other for part in signed_parts(pdf)):
        if found == true:
            return "in the wrapping, unnoticed"
        (now,), (before,) = found.signers, true.signers
        if found.verdict == true.verdict and now == replace(before, time=now.time, time_stamped=False):
            return "in the wrapping, and the time stamp is lost"
    return "ACCEPTED"


def holds(name):
    pdf, trust = REPORTS[name]()
    true = verify_pdf(pdf, trust=trust)
    assert true.verified
    assert all(part in pdf for part in signed_parts(pdf))
    places, gap, counts, start = range(len(pdf)), unsigned_range(pdf), Counter(), time.process_time()
    if name == "renewed":
        places = [*gap, *random.Random(1).sample([place for place in places if place not in gap], SAMPLE)]
    for place in places:
        counts[found := outcome(pdf, place, trust, true)] += 1
        if found[0].isupper():
            print(f"    byte {place}: {found}", flush=True)
    tried = f"{len(places):,} of {len(pdf):,} bytes in {time.process_time() - start:.0f} s of CPU"
    print(f"{name}: {tried}: {dict(counts)}", flush=True)
    return not any(found[0].isupper() for found in counts)


if __name__ == "__main__":
    outcomes = [holds(name) for name in REPORTS if name.startswith(tuple(sys.argv[1:]) or "")]
    sys.exit(not all(outcomes))
