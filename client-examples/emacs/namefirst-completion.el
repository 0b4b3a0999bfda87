;;; namefirst-completion.el --- Complete paths in a buffer  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The candidates are labels, and the one that is taken is then replaced by
;; the path that the server gave for it.  Where the server offers nothing,
;; the buffer's other completion functions have their turn.

;;; Code:

(require 'namefirst-server)
(require 'namefirst-table)

(defconst namefirst-completion--languages
  '(("js" . "javascript") ("js2" . "javascript") ("js-jsx" . "javascriptreact")
    ("rjsx" . "javascriptreact") ("tsx" . "typescriptreact") ("c++" . "cpp")
    ("sh" . "shellscript") ("bash" . "shellscript") ("gfm" . "markdown")
    ("mhtml" . "html") ("web" . "html") ("nxml" . "xml") ("cperl" . "perl")
    ("emacs-lisp" . "lisp") ("lisp-interaction" . "lisp") ("rustic" . "rust")
    ("makefile-gmake" . "makefile") ("conf-toml" . "toml") ("less-css" . "less")
    ("text" . "plaintext") ("fundamental" . "plaintext"))
  "The protocol's names for the languages whose modes are named otherwise.")

(defconst namefirst-completion--folder-kind 19
  "The protocol's kind of item for a directory.")

(defvar-local namefirst-completion--document nil
  "What a server knows of this buffer, as (SERVER URI VERSION).")

(defvar-local namefirst-completion--last nil
  "The last answer, as (TICK POINT ANY-WORD ROWS).
Front ends ask many times a key.")

;;;; The document

(defun namefirst-completion--language ()
  "Return the protocol's name for the language of the current buffer."
  (let ((name (replace-regexp-in-string "\\(-ts\\)?-mode\\'" ""
                                        (downcase (symbol-name major-mode)))))
    (alist-get name namefirst-completion--languages name nil #'equal)))

(defun namefirst-completion--close ()
  "Have the server forget the current buffer."
  (pcase namefirst-completion--document
    (`(,server ,uri ,_version)
     (namefirst--notify server :textDocument/didClose `(:textDocument (:uri ,uri)))))
  (setq namefirst-completion--document nil))

(defun namefirst-completion--synchronize (server uri)
  "Tell SERVER the text of the current buffer, which is that of URI."
  (pcase-let ((`(,known-server ,known-uri ,known-version) namefirst-completion--document)
              (version (buffer-chars-modified-tick)))
    (cond ((not (and (eq server known-server) (equal uri known-uri)))
           (namefirst-completion--close)
           (add-hook 'kill-buffer-hook #'namefirst-completion--close nil t)
           (add-hook 'change-major-mode-hook #'namefirst-completion--close nil t)
           (namefirst--notify server :textDocument/didOpen
                              `(:textDocument (:uri ,uri :version ,version :text ,(namefirst--text)
                                                    :languageId ,(namefirst-completion--language)))))
          ((/= version known-version)
           (namefirst--notify server :textDocument/didChange
                              `(:textDocument (:uri ,uri :version ,version)
                                              :contentChanges [(:text ,(namefirst--text))]))))
    (setq namefirst-completion--document (list server uri version))))

;;;; Asking

(defun namefirst-completion--asked-for-p ()
  "Return non-nil if the user asked for completion, as against just typing."
  (and (symbolp this-command)
       (string-match-p (rx (or "complet" "indent-for-tab" "company-capf" "company-manual"))
                       (symbol-name this-command))))

(defun namefirst-completion--in-code-p ()
  "Return non-nil if point is in code, outside strings and comments."
  (and (derived-mode-p 'prog-mode) (not (nth 8 (syntax-ppss)))))

(defun namefirst-completion--items (root asked-for any-word)
  "Return the items at point from the server of ROOT.
Unless completion was ASKED-FOR, give up when a key is pressed.
With ANY-WORD, take whatever word is there for the start of a name."
  (let ((server (namefirst--server root))
        (uri (namefirst--uri buffer-file-name))
        (position (namefirst--position))
        ;; An invoked request with no word typed lists every file, which
        ;; in code would hide the language's own completions.
        (trigger (if (and asked-for (not (namefirst-completion--in-code-p))) 1 3)))
    (namefirst-completion--synchronize server uri)
    (plist-get (if any-word
                   (namefirst--execute root "complete" (list :uri uri :position position))
                 (namefirst--call server :textDocument/completion
                                  `(:textDocument (:uri ,uri) :position ,position
                                                  :context (:triggerKind ,trigger))
                                  (not asked-for)))
               :items)))

(defun namefirst-completion--entry (item)
  "Return the completion ITEM as an entry, with its edit in buffer positions."
  (let* ((edit (plist-get item :textEdit))
         (range (plist-get edit :range)))
    (list :label (plist-get item :label)
          :detail (or (plist-get item :detail) "")
          :kind (if (eql (plist-get item :kind) namefirst-completion--folder-kind)
                    "directory"
                  "file")
          :text (plist-get edit :newText)
          :start (namefirst--point (plist-get range :start))
          :end (namefirst--point (plist-get range :end)))))

(defun namefirst-completion--written-p (entry)
  "Return non-nil if just what ENTRY would write is in the buffer already."
  (save-restriction
    (widen)
    (equal (plist-get entry :text)
           (buffer-substring-no-properties (plist-get entry :start) (plist-get entry :end)))))

(defun namefirst-completion--entries (any-word)
  "Return the entries to offer at point, perhaps for ANY-WORD."
  (let* ((asked-for (or any-word (namefirst-completion--asked-for-p)))
         ;; The key that completes everything else must not wait for a host.
         (root (if (or any-word (and asked-for (not (file-remote-p default-directory))))
                   (namefirst--root)
                 (namefirst--unasked-root)))
         (entries (when root
                    (when any-word (namefirst--ensure-built root))
                    (mapcar #'namefirst-completion--entry
                            (namefirst-completion--items root asked-for any-word)))))
    ;; A menu over a path that is typed in full would take the RET that ends the line.
    (and (or asked-for (cl-notany #'namefirst-completion--written-p entries))
         entries)))

(defun namefirst-completion--rows (any-word)
  "Return the rows to offer at point, perhaps for ANY-WORD.
A failure is a message, not an error."
  (let ((place (list (buffer-chars-modified-tick) (point) any-word)))
    (if (equal place (butlast namefirst-completion--last))
        (car (last namefirst-completion--last))
      (condition-case failure
          (let* ((namefirst-layout 'compact)
                 (rows (namefirst--rows (namefirst-completion--entries any-word))))
            (setq namefirst-completion--last (and rows `(,@place ,rows)))
            rows)
        (user-error (message "%s" (error-message-string failure)) nil)))))

;;;; The completion function

;;;###autoload
(defun namefirst-completion-at-point ()
  "Complete the path at point, with any file of the project by its name.
This is for `completion-at-point-functions': see `namefirst-completion-mode'."
  (namefirst-completion--at-point nil))

(defun namefirst-completion--any-word-at-point ()
  "Do as `namefirst-completion-at-point', for any word."
  (namefirst-completion--at-point t))

;;;###autoload
(defun namefirst-complete-path ()
  "Complete the word at point to the path of a file, even a plain word.
Completion as you type leaves alone what could be ordinary text."
  (interactive "*")
  (unless buffer-file-name (user-error "This buffer has no file"))
  (let ((completion-at-point-functions '(namefirst-completion--any-word-at-point)))
    ;; Asked here first, so that a failure is an error and not taken for no match.
    (unless (namefirst-completion--entries t) (user-error "No file has such a name"))
    (completion-at-point)))

(defun namefirst-completion--at-point (any-word)
  "Return the completions at point, perhaps for ANY-WORD."
  (when-let* ((buffer-file-name)
              (rows (namefirst-completion--rows any-word)))
    (let* ((buffer (current-buffer))
           (start (plist-get (namefirst--row-entry (car rows)) :start))
           (typed (buffer-substring-no-properties start (point)))
           (entry-of (lambda (head)
                       (when-let* ((row (namefirst--find-row head rows)))
                         (namefirst--row-entry row)))))
      (list start (point)
            (namefirst--table
             (lambda (input)
               ;; Some front ends keep the table while the user types on.
               (when (and input (not (equal input typed)) (not (funcall entry-of input))
                          (eq buffer (current-buffer)) (>= (point) start)
                          (equal input (buffer-substring-no-properties start (point))))
                 (setq rows (namefirst-completion--rows any-word) typed input))
               rows))
            :annotation-function
            (lambda (head)
              (when-let* ((row (namefirst--find-row head rows))) (namefirst--row-tail row)))
            :company-kind
            (lambda (head) (if (namefirst--directory-p (funcall entry-of head)) 'folder 'file))
            :company-prefix-length (and (string-search "/" typed) t)
            :company-require-match 'never
            :exit-function
            (lambda (head _status)
              (when-let* ((entry (funcall entry-of head)))
                (with-current-buffer buffer
                  (namefirst-completion--apply entry start typed))))))))

(defun namefirst-completion--apply (entry start typed)
  "Replace the label between START and point by the path of ENTRY.
The label took the place of TYPED, to which the entry's edit refers."
  (delete-region start (point))
  (insert typed)
  (delete-region (plist-get entry :start) (plist-get entry :end))
  (goto-char (plist-get entry :start))
  (insert (plist-get entry :text)))

(defun namefirst-completion--install ()
  "Offer paths before the other completions of this buffer."
  (add-hook 'completion-at-point-functions #'namefirst-completion-at-point -50 t))

;;;###autoload
(define-minor-mode namefirst-completion-mode
  "Complete the paths of the project's files in this buffer."
  :group 'namefirst
  (cond (namefirst-completion-mode
         (namefirst-completion--install)
         ;; lsp-mode empties the list of completion functions when it starts.
         (add-hook 'lsp-completion-mode-hook #'namefirst-completion--install nil t))
        (t (remove-hook 'completion-at-point-functions #'namefirst-completion-at-point t)
           (remove-hook 'lsp-completion-mode-hook #'namefirst-completion--install t)
           (namefirst-completion--close))))

(provide 'namefirst-completion)
;;; namefirst-completion.el ends here
