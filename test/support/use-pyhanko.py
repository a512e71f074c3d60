"""python use-pyhanko.py check FILE ROOT, or: sign FILE OUT KEY.p12 FIELD [certify | stamp-with URL]."""
import json
import sys

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, general, signers, timestamps, validation
from pyhanko_certvalidator import ValidationContext


def check(file, root):
    context = ValidationContext(trust_roots=[general.load_cert_from_pemder(root)])
    for signature in PdfFileReader(open(file, "rb"), strict=False).embedded_signatures:
        status = validation.validate_pdf_signature(signature, context)
        stamp = status.timestamp_validity
        found = {
            "accepted": status.bottom_line,
            "changes": status.modification_level.name,
            "stamped": bool(stamp and stamp.valid and stamp.trusted),
        }
        print(json.dumps(found))


def sign(file, out, key, field, way=None, url=None):
    writer = IncrementalPdfFileWriter(open(file, "rb"), strict=False)
    stamper = url and timestamps.HTTPTimeStamper(url)
    settings = signers.PdfSignatureMetadata(
        field_name=field, certify=way == "certify", subfilter=fields.SigSeedSubFilter.PADES
    )
    place = fields.SigFieldSpec(field, box=(300, 200, 500, 250)) if field == "New" else None
    signer = signers.SimpleSigner.load_pkcs12(key, passphrase=b"password")
    signed = signers.sign_pdf(writer, settings, signer, timestamper=stamper, new_field_spec=place)
    if stamper:
        signed = signers.PdfTimeStamper(stamper).timestamp_pdf(IncrementalPdfFileWriter(signed), "sha256")
    open(out, "wb").write(signed.getvalue())


{"check": check, "sign": sign}[sys.argv[1]](*sys.argv[2:])
