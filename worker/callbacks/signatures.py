"""Sign a message as the Standard Webhooks specification does."""

import hmac
from base64 import b64decode, b64encode
from collections.abc import Sequence

from config.settings import Settings

MIN_KEY_BYTES = 24


def signing_keys(settings: Settings) -> list[bytes]:
    """Several while a secret is rotated. None at all unless each is `whsec_`, then a long enough key in base64."""
    listed = settings.callback_secret.get_secret_value() if settings.callback_secret else ""
    try:
        keys = [b64decode(each.removeprefix("whsec_"), validate=True) for each in listed.replace(",", " ").split()]
    except ValueError:
        return []
    return keys if all(len(key) >= MIN_KEY_BYTES for key in keys) else []


def signed_headers(keys: Sequence[bytes], message_id: str, timestamp: int, body: bytes) -> dict[str, str]:
    content = f"{message_id}.{timestamp}.".encode() + body
    signatures = " ".join(f"v1,{b64encode(hmac.digest(key, content, 'sha256')).decode()}" for key in keys)
    return {"webhook-id": message_id, "webhook-timestamp": str(timestamp), "webhook-signature": signatures}
