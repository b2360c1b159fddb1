//! Which brokers to trust: those that an authority vouches for, and one whose own certificate
//! the user gave.

use std::path::Path;
use std::sync::Arc;

use jiff::Timestamp;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{WebPkiServerVerifier, verify_server_name};
use rustls::crypto::{WebPkiSupportedAlgorithms, verify_tls13_signature_with_raw_key};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, SubjectPublicKeyInfoDer, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, Error, RootCertStore, SignatureScheme,
};

use super::certificate::Certificate;
use crate::input::{Invalid, encoding, invalid};

/// Trusts the certificates in a file, or else the system's.
pub fn config(file: Option<&Path>) -> Result<ClientConfig, Invalid> {
    let mut given = Vec::new();
    let mut roots = RootCertStore::empty();
    match file {
        Some(path) => {
            let text = encoding::read_file(path)?;
            for der in CertificateDer::pem_slice_iter(text.as_bytes()).flatten() {
                given.extend(Certificate::parse(&der));
                roots.add_parsable_certificates([der]);
            }
        }
        None => {
            roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
        }
    }
    if roots.is_empty() {
        return Err(invalid!("found no certificate to trust").advise(
            "Give the broker's CA certificate, or its self-signed one, in PEM form with \
             --mqtt-ca FILE.",
        ));
    }

    #[expect(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but is far lighter to build than AWS-LC"
    )]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let verifier = Verifier {
        authorities: WebPkiServerVerifier::builder_with_provider(roots.into(), provider.clone())
            .build()
            .map_err(|error| invalid!("cannot set up TLS: {error}"))?,
        given,
        algorithms: provider.signature_verification_algorithms,
    };
    let config = ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(|error| invalid!("cannot set up TLS: {error}"))?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(verifier))
        .with_no_client_auth();
    Ok(config)
}

/// rustls refuses a certificate as its own authority. But one that is byte for byte what the user
/// gave needs no authority: the handshake proves that the broker holds its key.
#[derive(Debug)]
struct Verifier {
    authorities: Arc<WebPkiServerVerifier>,
    given: Vec<Certificate>,
    algorithms: WebPkiSupportedAlgorithms,
}

impl Verifier {
    fn find_given(&self, der: &CertificateDer) -> Option<&Certificate> {
        self.given.iter().find(|given| given.der == der.as_ref())
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        der: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let Some(given) = self.find_given(der) else {
            return self
                .authorities
                .verify_server_cert(der, intermediates, name, ocsp, now);
        };
        check_dates(given, now)?;
        check_any_names(der, name)?;
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        der: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        let Some(given) = self.find_given(der) else {
            return self
                .authorities
                .verify_tls12_signature(message, der, signed);
        };
        let key = SubjectPublicKeyInfoDer::from(given.public_key.as_slice());
        let Ok(key) = webpki::RawPublicKeyEntity::try_from(&key) else {
            return Err(CertificateError::BadEncoding.into());
        };
        for (scheme, algorithms) in self.algorithms.mapping {
            if *scheme != signed.scheme {
                continue;
            }
            // In TLS 1.2 a scheme does not say which curve the key is on.
            for &algorithm in *algorithms {
                if key
                    .verify_signature(algorithm, message, signed.signature())
                    .is_ok()
                {
                    return Ok(HandshakeSignatureValid::assertion());
                }
            }
        }
        Err(CertificateError::BadSignature.into())
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        der: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        let Some(given) = self.find_given(der) else {
            return self
                .authorities
                .verify_tls13_signature(message, der, signed);
        };
        let key = SubjectPublicKeyInfoDer::from(given.public_key.as_slice());
        verify_tls13_signature_with_raw_key(message, &key, signed, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.authorities.supported_verify_schemes()
    }
}

fn check_dates(certificate: &Certificate, now: UnixTime) -> Result<(), CertificateError> {
    let seconds = i64::try_from(now.as_secs()).unwrap_or(i64::MAX);
    let now = Timestamp::from_second(seconds).unwrap_or(Timestamp::MAX);
    if now < certificate.not_before {
        return Err(CertificateError::NotValidYet);
    }
    if now > certificate.not_after {
        return Err(CertificateError::Expired);
    }
    Ok(())
}

/// A certificate that lists names must list this one. Most home-made ones list none.
fn check_any_names(der: &CertificateDer, name: &ServerName) -> Result<(), Error> {
    let Ok(parsed) = ParsedCertificate::try_from(der) else {
        // Version 1 has no place for names.
        return Ok(());
    };
    match verify_server_name(&parsed, name) {
        Err(Error::InvalidCertificate(CertificateError::NotValidForNameContext {
            presented,
            ..
        })) if presented.is_empty() => Ok(()),
        result => result,
    }
}
