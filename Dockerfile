FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends gpg gpg-agent \
    && rm -r /var/lib/apt/lists

# Whoever owns the folder that is mounted as the home.
ARG HOME_UID=1000
RUN useradd --create-home --non-unique --uid "$HOME_UID" clearday \
    && install -d -o clearday -m 700 /clearday

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt "/source[sftp,s3,celery]" \
    && rm -r /source

USER clearday
ENV CLEARDAY_HOME=/clearday
RUN clearday dashboards --install

ENTRYPOINT ["clearday"]
