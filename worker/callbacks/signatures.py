"""Sign a message as the Standard Webhooks specification does."""

import hmac
from base64 import b64decode, b64encode

from config.settings import Settings

MIN_KEY_BYTES = 24


def signing_key(settings: Settings) -> bytes | None:
    """None unless the secret has the specification's form: `whsec_`, then the key in base64."""
    secret = settings.callback_secret.get_secret_value() if settings.callback_secret else ""
    try:
        key = b64decode(secret.removeprefix("whsec_"), validate=True)
    except ValueError:
        return None
    return key if len(key) >= MIN_KEY_BYTES else None


def signed_headers(key: bytes, message_id: str, timestamp: int, body: bytes) -> dict[str, str]:
    signature = b64encode(hmac.digest(key, f"{message_id}.{timestamp}.".encode() + body, "sha256")).decode()
    return {"webhook-id": message_id, "webhook-timestamp": str(timestamp), "webhook-signature": f"v1,{signature}"}
