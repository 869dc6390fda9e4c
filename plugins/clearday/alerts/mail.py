"""Sends a message by e-mail. Not through Apprise, which takes `o'neil@` for `neil@`."""

import re
import smtplib
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from email import policy
from email.message import EmailMessage
from email.utils import formataddr, formatdate, make_msgid

from clearday.alerts.delivery import TIMEOUT_SECONDS, DeliveryError, Mailing
from clearday.alerts.wording import Message
from clearday.core.text import visible

# Past these signs, smtplib would read a comment or a group, and so another mailbox.
_MAILBOX = re.compile(r'(?:"[ !#-\[\]-~]+"|[^\s"(),:;<>@\[\]\\]+)@(?:[\w.-]+|\[[\w.:]+\])')


def send(mailing: Mailing, message: Message) -> None:
    with _session(mailing) as server:
        for address in mailing.to:
            server.send_message(_letter(mailing, address, message), mailing.sender, [address])


def check(mailing: Mailing) -> str:
    with _session(mailing):
        return f"{mailing.host} accepts the connection"


def plain_subject(subject: str) -> str:
    """Mail programs would decode what follows `=?`."""
    return subject.replace("=?", "= ?")


def _letter(mailing: Mailing, address: str, message: Message) -> EmailMessage:
    letter = EmailMessage(policy.SMTP.clone(cte_type="7bit"))
    letter["Subject"] = plain_subject(message.subject)
    is_named = mailing.sender_name and mailing.sender.isascii()
    letter["From"] = (
        formataddr((mailing.sender_name, mailing.sender)) if is_named else mailing.sender
    )
    letter["To"] = address
    letter["Date"] = formatdate(localtime=True)
    letter["Message-ID"] = make_msgid(domain=mailing.sender.rpartition("@")[2])
    letter["Auto-Submitted"] = "auto-generated"  # so that nobody's out-of-office answers
    letter.set_content(message.body)
    return letter


@contextmanager
def _session(mailing: Mailing) -> Iterator[smtplib.SMTP]:
    for address in (mailing.sender, *mailing.to):
        if not (_MAILBOX.fullmatch(address) and address.isprintable()):
            raise DeliveryError(f"{address!r} is not an e-mail address.")
    try:
        with closing(_connect(mailing)) as server:
            if mailing.tls == "starttls":
                server.starttls(context=ssl.create_default_context())
            if mailing.login and mailing.password:
                server.login(mailing.login, mailing.password)
            yield server
            with suppress(OSError):  # the mail is taken, and must not be sent again
                server.quit()
    except (OSError, ValueError) as error:  # smtplib's own errors are OSErrors
        raise DeliveryError(visible(f"{mailing.host}:{mailing.port}: {_cause(error)}")) from None


def _connect(mailing: Mailing) -> smtplib.SMTP:
    """Without a context, smtplib would accept any certificate."""
    if mailing.tls == "implicit":
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(
            mailing.host, mailing.port, timeout=TIMEOUT_SECONDS, context=context
        )
    return smtplib.SMTP(mailing.host, mailing.port, timeout=TIMEOUT_SECONDS)


def _cause(error: Exception) -> str:
    match error:
        case ssl.SSLCertVerificationError():
            return (
                f"Its certificate is refused: {error.verify_message.rstrip('.')}. "
                "For your firm's own authority, set SSL_CERT_FILE."
            )
        case smtplib.SMTPRecipientsRefused():
            [(address, (code, words))] = error.recipients.items()
            cause = f"It refuses {address}: {code} {words.decode(errors='replace')}"
        case smtplib.SMTPResponseException(smtp_error=bytes(words)):
            cause = f"{error.smtp_code} {words.decode(errors='replace')}"
        case smtplib.SMTPNotSupportedError() if "STARTTLS" in str(error):
            cause = "It offers no STARTTLS. For a relay without TLS, add disable_tls=true"
        case UnicodeEncodeError():  # its text would quote a part of the password
            cause = "The login and password must be ASCII"
        case _:
            cause = str(error)
    return f"{cause.rstrip('.')}."
