FROM python:3.12-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/wom && /opt/wom/bin/pip install --no-cache-dir .

FROM python:3.12-slim
RUN useradd --create-home --uid 10001 wom
COPY --from=build /opt/wom /opt/wom
USER 10001
WORKDIR /home/wom
ENV PATH=/opt/wom/bin:$PATH
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
  CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8501/_stcore/health', timeout=4)"]
CMD ["wom", "--server.address=0.0.0.0", "--server.port=8501", "--server.headless=true", \
  "--logger.hideWelcomeMessage=true"]
