import '../../../core/base/pdfjs-polyfills.ts';
import 'pdfjs-dist/legacy/build/pdf.worker.mjs';
