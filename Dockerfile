FROM python:3.12-slim

WORKDIR /src
COPY requirements/run.txt requirements/
RUN pip install --no-cache-dir --require-hashes -r requirements/run.txt
COPY . .
RUN pip install --no-cache-dir --no-deps --no-build-isolation . && useradd --create-home --uid 10001 epiecon \
    && install -d -o epiecon /home/epiecon/kernels

USER 10001
WORKDIR /home/epiecon
# Kernels are compiled for the processor that runs them, so at the first start and not here.
ENV NUMBA_CACHE_DIR=/home/epiecon/kernels
EXPOSE 8000
CMD ["epiecon", "api", "--host", "0.0.0.0"]
