;;; namefirst-paths.el --- Roots, URIs and columns  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Translates between how Emacs and the server name a project, a file and
;; a place in a text.

;;; Code:

(require 'project)
(require 'seq)
(require 'subr-x)
(require 'url-util)

(declare-function projectile-project-root "ext:projectile")

(defconst namefirst--root-markers
  '(".projectile" ".git" ".hg" "package.json" "Cargo.toml" "go.mod" "pyproject.toml")
  "Names that mark a root which neither projectile nor project.el knows.")

(defun namefirst--directory ()
  "Return the directory that a command is about.
That is another project's while `project-switch-project' runs the command."
  (file-name-as-directory
   (expand-file-name (or (bound-and-true-p project-current-directory-override)
                         default-directory))))

(defun namefirst--marked-p (directory names)
  "Return non-nil if DIRECTORY has one of NAMES."
  (seq-some (lambda (name) (file-exists-p (expand-file-name name directory))) names))

(defun namefirst--as-project (root)
  "Return the directory ROOT in full, unless it is nil or no project.
Dotfiles under git, or a stray manifest, do not make one of the
home directory: only \".projectile\" does."
  (and root
       (or (not (file-equal-p root (concat (file-remote-p root) "~/")))
           (namefirst--marked-p root '(".projectile")))
       (file-name-as-directory (expand-file-name root))))

(defun namefirst--project ()
  "Return the root of the current project, or nil if there is none."
  (let ((directory (namefirst--directory)))
    (or (namefirst--as-project
         (and (bound-and-true-p projectile-mode) (projectile-project-root directory)))
        (namefirst--as-project
         (when-let* ((project (project-current nil directory))) (project-root project)))
        (namefirst--as-project
         (locate-dominating-file
          directory (lambda (parent) (namefirst--marked-p parent namefirst--root-markers)))))))

(defun namefirst--root ()
  "Return the root of the current project, or else the current directory."
  (or (namefirst--project) (namefirst--directory)))

(defun namefirst--buffer-below-p (root buffer)
  "Return non-nil if BUFFER visits a file below ROOT, perhaps through a link."
  (with-current-buffer buffer
    (and buffer-file-name
         (or (string-prefix-p root buffer-file-name)
             (and buffer-file-truename (not (file-remote-p buffer-file-name))
                  (string-prefix-p root (expand-file-name buffer-file-truename)))))))

(defun namefirst--below (root path)
  "Return the absolute name of PATH, which is relative to ROOT and on its host.
A real name wins over a home directory, and \"~x\" is always a name."
  (expand-file-name (if (or (string-prefix-p "/" path)
                            (and (string-prefix-p "~/" path)
                                 (not (file-exists-p (expand-file-name "./~" root)))))
                        (concat (unless (file-remote-p path) (file-remote-p root)) path)
                      (concat "./" path))
                    root))

(defun namefirst--uri (file)
  "Return the URI that FILE has on its own host."
  (let ((path (file-local-name (expand-file-name file))))
    (concat (if (string-prefix-p "/" path) "file://" "file:///")
            (mapconcat #'url-hexify-string (split-string path "/") "/"))))

(defun namefirst--file (root uri)
  "Return the name of the file at URI, on the host of ROOT."
  (let ((path (decode-coding-string
               (url-unhex-string
                (encode-coding-string (string-remove-prefix "file://" uri) 'utf-8-unix) t)
               'utf-8-unix)))
    (cond ((file-remote-p root) (concat (file-remote-p root) path))
          ((eq system-type 'windows-nt) (string-remove-prefix "/" path))
          (t path))))

(defun namefirst--utf-16-length (string)
  "Return the length of STRING as the server counts it."
  (+ (length string) (seq-count (lambda (char) (<= #x10000 char #x10ffff)) string)))

(defun namefirst--index (string units)
  "Return the index that lies UNITS of UTF-16 into STRING, or its length."
  (if (= (length string) (string-bytes string))
      (min units (length string))
    (let ((index 0))
      (while (and (> units 0) (< index (length string)))
        (setq units (- units (if (<= #x10000 (aref string index) #x10ffff) 2 1))
              index (1+ index)))
      index)))

(defun namefirst--position ()
  "Return point as a position of the protocol."
  (save-restriction
    (widen)
    (let ((inhibit-field-text-motion t))
      (list :line (1- (line-number-at-pos))
            :character (namefirst--utf-16-length
                        (buffer-substring-no-properties (line-beginning-position) (point)))))))

(defun namefirst--point (position)
  "Return the place in the current buffer nearest to the protocol's POSITION."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char (point-min))
      (forward-line (plist-get position :line))
      (let ((inhibit-field-text-motion t))
        (+ (point)
           (namefirst--index (buffer-substring-no-properties (point) (line-end-position))
                             (plist-get position :character)))))))

(defun namefirst--unicode (text)
  "Return TEXT with all that is not Unicode replaced, such as raw bytes."
  (let ((text (string-to-multibyte text))
        (raw "[^\0-\ud7ff\ue000-\U0010ffff]"))
    (if (string-match-p raw text) (replace-regexp-in-string raw "\ufffd" text t t) text)))

(defun namefirst--text ()
  "Return the whole text of the current buffer, fit to be sent."
  (save-restriction
    (widen)
    (namefirst--unicode (buffer-substring-no-properties (point-min) (point-max)))))

(defun namefirst--printable (text)
  "Return TEXT with characters that would break or reorder a line spelled out."
  (let ((unprintable "[\0-\37\177\u202a-\u202e\u2066-\u2069]"))
    (if (string-match-p unprintable text)
        (replace-regexp-in-string
         unprintable
         (lambda (match)
           (let ((char (aref match 0)))
             (propertize (if (< char 128) (text-char-description char) (format "\\u%04x" char))
                         'face 'escape-glyph)))
         text t t)
      text)))

(provide 'namefirst-paths)
;;; namefirst-paths.el ends here
