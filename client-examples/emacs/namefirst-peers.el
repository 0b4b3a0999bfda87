;;; namefirst-peers.el --- The language servers of eglot and lsp-mode  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A language's own server knows best which imports a rename breaks.
;; Neither eglot nor lsp-mode asks it when a file is renamed, so this does.

;;; Code:

(require 'cl-lib)
(require 'jsonrpc)
(require 'namefirst-paths)

(defvar eglot--TextDocumentIdentifier-cache)
(defvar lsp--cur-workspace)
(defvar lsp--buffer-workspaces)
(declare-function eglot--capabilities "ext:eglot")
(declare-function eglot--signal-textDocument/didChange "ext:eglot")
(declare-function eglot--signal-textDocument/didClose "ext:eglot")
(declare-function eglot--signal-textDocument/didOpen "ext:eglot")
(declare-function eglot-current-server "ext:eglot")
(declare-function lsp--workspace-server-capabilities "ext:lsp-mode")
(declare-function lsp-notify "ext:lsp-mode")
(declare-function lsp-request "ext:lsp-mode")

(cl-defstruct (namefirst-peers--peer (:constructor namefirst-peers--make)
                                     (:copier nil))
  capabilities
  (request nil :documentation "Takes a method and parameters, and returns the answer.")
  (notify nil :documentation "Takes a method and parameters."))

(defun namefirst-peers--plain (value)
  "Return the JSON VALUE with property lists for lsp-mode's hash tables."
  (cond ((hash-table-p value)
         (cl-loop for key being the hash-keys of value using (hash-values inner)
                  nconc (list (intern (concat ":" key)) (namefirst-peers--plain inner))))
        ((vectorp value) (cl-map 'vector #'namefirst-peers--plain value))
        (t value)))

(defun namefirst-peers--of-eglot (server)
  "Return eglot's SERVER as a peer."
  (namefirst-peers--make :capabilities (eglot--capabilities server)
                         :request (apply-partially #'jsonrpc-request server)
                         :notify (apply-partially #'jsonrpc-notify server)))

(defun namefirst-peers--of-lsp-mode (workspace)
  "Return lsp-mode's WORKSPACE as a peer."
  (let ((send (lambda (function method params)
                (with-temp-buffer
                  (let ((lsp--cur-workspace workspace))
                    (namefirst-peers--plain
                     (funcall function (substring (symbol-name method) 1) params)))))))
    (namefirst-peers--make
     :capabilities (namefirst-peers--plain (lsp--workspace-server-capabilities workspace))
     :request (apply-partially send #'lsp-request)
     :notify (apply-partially send #'lsp-notify))))

(defun namefirst-peers--eglot-p ()
  "Return non-nil if eglot manages the current buffer."
  (bound-and-true-p eglot--managed-mode))

(defun namefirst-peers--at (root)
  "Return the servers of the buffers below ROOT, told of all that was typed."
  (let (eglot lsp-mode)
    (dolist (buffer (buffer-list))
      (with-current-buffer buffer
        (when (namefirst--buffer-below-p root buffer)
          (when (namefirst-peers--eglot-p)
            (eglot--signal-textDocument/didChange)
            (cl-pushnew (eglot-current-server) eglot))
          (dolist (workspace (bound-and-true-p lsp--buffer-workspaces))
            (cl-pushnew workspace lsp-mode)))))
    (nconc (mapcar #'namefirst-peers--of-eglot (delq nil eglot))
           (mapcar #'namefirst-peers--of-lsp-mode lsp-mode))))

(defun namefirst-peers--wants-p (peer operation)
  "Return non-nil if PEER wants to hear of the OPERATION on files."
  (cl-reduce #'plist-get `(:workspace :fileOperations ,operation)
             :initial-value (namefirst-peers--peer-capabilities peer)))

(defun namefirst-peers--params (from to)
  "Return the parameters that tell of renaming the file FROM to TO."
  `(:files [(:oldUri ,(namefirst--uri from) :newUri ,(namefirst--uri to))]))

(defun namefirst-peers--will-rename (peers from to)
  "Return (EDIT . ENCODING) from each of PEERS with edits for moving FROM to TO.
ENCODING is what its columns count.  If one fails, ask whether to go on."
  (cl-loop for peer in peers
           for edit = (and (namefirst-peers--wants-p peer :willRename)
                           (condition-case failure
                               (funcall (namefirst-peers--peer-request peer)
                                        :workspace/willRenameFiles
                                        (namefirst-peers--params from to))
                             (error (unless (y-or-n-p
                                             (format "A language server failed (%s).  Go on? "
                                                     (error-message-string failure)))
                                      (user-error "Nothing was changed")))))
           when edit
           collect (cons edit (plist-get (namefirst-peers--peer-capabilities peer)
                                         :positionEncoding))))

(defun namefirst-peers--did-rename (peers from to)
  "Tell PEERS that the file FROM was renamed TO."
  (dolist (peer peers)
    (when (namefirst-peers--wants-p peer :didRename)
      (with-demoted-errors "A language server was not told of the rename: %s"
        (funcall (namefirst-peers--peer-notify peer) :workspace/didRenameFiles
                 (namefirst-peers--params from to))))))

(defun namefirst-peers--visit-instead (file)
  "Have the current buffer, which was renamed on disk, visit FILE.
Unlike lsp-mode, eglot would go on speaking of the old name."
  (let ((modified (buffer-modified-p))
        (mode major-mode))
    (when (namefirst-peers--eglot-p) (eglot--signal-textDocument/didClose))
    (kill-local-variable 'eglot--TextDocumentIdentifier-cache)
    (set-visited-file-name file t t)
    (set-buffer-modified-p modified)
    (vc-refresh-state)
    (when (and (namefirst-peers--eglot-p) (eq mode major-mode))
      (eglot--signal-textDocument/didOpen))))

(provide 'namefirst-peers)
;;; namefirst-peers.el ends here
