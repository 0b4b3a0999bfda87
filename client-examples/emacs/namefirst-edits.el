;;; namefirst-edits.el --- Apply the protocol's edits to files  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A rewrite is (FILE . EDITS), with the protocol's text edits.  An open
;; file is edited in its buffer, and saved unless it had unsaved text.
;; Others are not visited.  No hook of saving runs, so nothing else changes.

;;; Code:

(require 'cl-lib)
(require 'namefirst-paths)

(defun namefirst-edits--rewrites (root edit)
  "Return the rewrites in the workspace EDIT, for the host of ROOT."
  (cl-loop for (uri . edits)
           in (if-let* ((documents (plist-get edit :documentChanges)))
                  (cl-loop for document across documents
                           collect (cons (plist-get (plist-get document :textDocument) :uri)
                                         (plist-get document :edits)))
                (cl-loop for (key edits) on (plist-get edit :changes) by #'cddr
                         collect (cons (substring (symbol-name key) 1) edits)))
           when (and uri (> (length edits) 0))
           collect (cons (namefirst--file root uri) (append edits nil))))

(defun namefirst-edits--workspace-edit (rewrites)
  "Return REWRITES as a workspace edit."
  (let ((table (make-hash-table :test #'equal)))
    (pcase-dolist (`(,file . ,edits) rewrites)
      (puthash (namefirst--uri file) (vconcat edits) table))
    (list :changes table)))

(defun namefirst-edits--merge (rewrites)
  "Return REWRITES with each file once, and each edit once."
  (mapcar (lambda (group)
            (cons (car group)
                  (cl-remove-duplicates
                   (apply #'append (mapcar #'cdr (cdr group)))
                   :key (lambda (edit)
                          (cl-loop for end in '(:start :end)
                                   for place = (plist-get (plist-get edit :range) end)
                                   collect (plist-get place :line)
                                   collect (plist-get place :character)))
                   :test #'equal :from-end t)))
          (seq-group-by #'car rewrites)))

(defun namefirst-edits--in-file (file function)
  "Call FUNCTION in a buffer with the whole text of FILE, and return its value."
  (if-let* ((buffer (find-buffer-visiting file)))
      (with-current-buffer buffer
        (save-excursion (save-restriction (widen) (funcall function))))
    (with-temp-buffer
      (insert-file-contents file)
      (setq buffer-file-coding-system last-coding-system-used)
      (set-buffer-modified-p nil)
      (funcall function))))

(defun namefirst-edits--unsaved-p ()
  "Return non-nil if the text of the current buffer is not what is on disk."
  (or (buffer-modified-p) (not (verify-visited-file-modtime))))

(defun namefirst-edits--check-positions ()
  "Signal an error if a server may count this buffer's text otherwise than Emacs."
  (cl-flet ((has (regexp) (goto-char (point-min)) (re-search-forward regexp nil t)))
    (when (has "\r[^\n]") (user-error "Its line ends are mixed"))
    (unless (or (memq (coding-system-type buffer-file-coding-system) '(utf-8 utf-16))
                (namefirst-edits--unsaved-p)
                (not (has "[[:nonascii:]]")))
      (user-error "It is not in Unicode"))))

(defun namefirst-edits--recount (position encoding)
  "Return POSITION in the current buffer, counted in UTF-16 and not ENCODING."
  (goto-char (namefirst--point (list :line (plist-get position :line) :character 0)))
  (let ((column (plist-get position :character)))
    (goto-char (min (line-end-position)
                    (if (equal encoding "utf-8")
                        (or (byte-to-position (+ (position-bytes (point)) column)) (point-max))
                      (+ (point) column)))))
  (namefirst--position))

(defun namefirst-edits--in-utf-16 (rewrites encoding)
  "Return REWRITES, whose columns count in ENCODING, with columns in UTF-16."
  (let ((recount (lambda (edit)
                   (list :newText (plist-get edit :newText)
                         :range (cl-loop for (end position) on (plist-get edit :range) by #'cddr
                                         collect end
                                         collect (namefirst-edits--recount position encoding))))))
    (if (member encoding '("utf-8" "utf-32"))
        (cl-loop for (file . edits) in rewrites
                 collect (cons file (namefirst-edits--in-file
                                     file (lambda () (mapcar recount edits)))))
      rewrites)))

(defun namefirst-edits--replacements (edits)
  "Return EDITS as (START END TEXT) in the current buffer, the last first."
  (sort (nreverse (mapcar (lambda (edit)
                            (let ((range (plist-get edit :range)))
                              (list (namefirst--point (plist-get range :start))
                                    (namefirst--point (plist-get range :end))
                                    (string-replace "\r\n" "\n" (plist-get edit :newText)))))
                          edits))
        (lambda (one other) (> (car one) (car other)))))

(defun namefirst-edits--replace (file replacements)
  "Make REPLACEMENTS in the current buffer, the text of FILE.
Return those that take them back, in the order in which to make them."
  (let ((unsaved (namefirst-edits--unsaved-p))
        (inverse nil))
    (unless (file-writable-p file) (user-error "Not writable"))
    (undo-boundary)
    (atomic-change-group
      (pcase-dolist (`(,start ,end ,text) replacements)
        (push (list start (+ start (length text)) (buffer-substring-no-properties start end))
              inverse)
        (goto-char start)
        (insert text)
        (delete-char (- end start)))
      (unless unsaved
        (let ((coding-system-for-write buffer-file-coding-system))
          (when (unencodable-char-position (point-min) (point-max) coding-system-for-write)
            (user-error "Its encoding cannot spell the new name"))
          (write-region nil nil file nil (or buffer-file-name 'silent)))))
    (undo-boundary)
    inverse))

(defun namefirst-edits--apply (file edits)
  "Make EDITS in FILE.  Return (HASH . REPLACEMENTS), which take them back.
HASH is that of the text that they are for."
  (namefirst-edits--in-file
   file
   (lambda ()
     (namefirst-edits--check-positions)
     (let ((inverse (namefirst-edits--replace file (namefirst-edits--replacements edits))))
       (cons (buffer-hash) inverse)))))

(provide 'namefirst-edits)
;;; namefirst-edits.el ends here
